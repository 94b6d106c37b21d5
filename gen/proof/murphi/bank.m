-- A bank: computes the predicates of the directory's table, and performs the row's actions.

procedure forward(c: Cache; a: Line; message: Forward);
begin
  for i: 0..FORWARD_DEPTH - 1 do
    if isundefined(forwards[c][a][i].event) then
      forwards[c][a][i] := message;
      return;
    end;
  end;
  error "a bank sends a cache more messages than can be outstanding";
end;

-- The L1 event that a response causes, for the unit that sent the command.
function event_of(response: DirResponse; unit: Unit; refusal: L1SnoopRsp): L1Event;
begin
  if unit = WriteUnit then return L1_Store; end;
  switch response
    case Response_GrantS: return L1_GrantS;
    case Response_GrantE: return L1_GrantE;
    case Response_GrantM: return L1_GrantM;
    case Response_GrantT: return L1_GrantT;
    case Response_Cycle: return L1_Cycle;
    case Response_Retry: return L1_Retry;
    case Response_Refusal:
      switch refusal
        case SnoopRsp_Nack: return L1_Nack;
        case SnoopRsp_NackOverflow: return L1_NackOverflow;
        case SnoopRsp_Retry: return L1_Retry;
      end;
  end;
  return L1_PutAck;
end;

procedure park(a: Line);
begin
  for i: 0..WAITERS - 1 do
    if isundefined(banks[a].waiters[i].cache) then
      banks[a].waiters[i] := banks[a].job;
      return;
    end;
  end;
  error "more commands wait than the bank has room for";
end;

procedure unpark(a: Line; place: 0..WAITERS - 1);
begin
  banks[a].job := banks[a].waiters[place];
  for i: 0..WAITERS - 2 do
    if i >= place then banks[a].waiters[i] := banks[a].waiters[i + 1]; end;
  end;
  undefine banks[a].waiters[WAITERS - 1];
end;

procedure write_through(a: Line; row: DirRow);
var performed: boolean;
begin
  alias job: banks[a].job do
    performed := row.memory = Memory_Write | row.memory = Memory_Modify;
    assert performed = (row.response != Response_Failure)
      "data value: a store's response disagrees with what the bank did";
    assert job.command.event != Dir_Atomic
      | row.memory = Memory_Modify & row.response = Response_Old
      "data value: an atomic does not return the old word";
    if performed then
      assert job.command.event != Dir_Conditional | job.command.data = current
        "data value: a store-conditional succeeds after another core's write";
      store_into(job.cache, a, banks[a].memory);
    end;
  end;
end;

procedure finish_job(a: Line; row: DirRow);
var message: Forward;
begin
  alias bank: banks[a]; job: bank.job do
    if row.queue = Queue_Park then
      park(a);
    else
      if job.unit = WriteUnit then
        write_through(a, row);
      elsif row.memory = Memory_Write then
        bank.memory := isundefined(job.command.data) ? stale : job.command.data;
      end;
      undefine message;
      message.event := event_of(row.response, job.unit, bank.refusal);
      if row.memory = Memory_Read then message.data := bank.memory; end;
      print_response(job.cache, a, row.response, message.data);
      forward(job.cache, a, message);
    end;

    if job.command.event = Dir_Take then bank.waking := false; end;
    if row.queue = Queue_Wake then bank.waking := true; end;
    bank.refusal := SnoopRsp_None;
    undefine job;
  end;
end;

procedure invalidate_others(a: Line; fanout: DirFanout);
var invalidation: Forward;
begin
  undefine invalidation;
  invalidation.event := fanout = Fanout_Full ? L1_Inval : L1_Downgrade;
  for c: Cache do
    if c != banks[a].job.cache & banks[a].sharers[c] then
      banks[a].awaited[c] := true;
      print_invalidation(c, a, invalidation.event);
      forward(c, a, invalidation);
    end;
  end;
end;

procedure fire_dir_row(a: Line);
var event: DirEvent; predicates: DirPredicates; row: DirRow; requester: Cache;
begin
  alias bank: banks[a] do
    event := bank.collecting ? Dir_Replies : bank.job.command.event;
    requester := bank.job.cache;
    predicates.is_sharer := bank.sharers[requester];
    predicates.others := exists c: Cache do c != requester & bank.sharers[c] end;
    predicates.refused := bank.refusal != SnoopRsp_None;
    predicates.woken := bank.waking;
    dir_table(bank.state, event, predicates, row);
    print_bank(requester, a, bank.state, event, row);
    dir_check(row);
    assert !row.stall "a row of the directory stalls";

    bank.state := row.next;
    bank.collecting := row.fanout != Fanout_None;
    if bank.collecting then invalidate_others(a, row.fanout); end;
    if row.sharers = Sharers_Only then clear bank.sharers; end;
    if row.sharers != Sharers_None then bank.sharers[requester] := row.sharers != Sharers_Remove; end;
    if !bank.collecting then finish_job(a, row); end;
  end;
end;

function bank_is_free(a: Line): boolean;
begin
  return isundefined(banks[a].job.cache);
end;

-- Fires rows until the bank awaits a snoop response, or has served all woken commands.
procedure run_bank(a: Line);
begin
  alias bank: banks[a] do
    for turn: 0..2 * WAITERS + 1 do
      if exists c: Cache do bank.awaited[c] end then return; end;
      if bank_is_free(a) then
        if isundefined(bank.waiters[0].cache) then bank.waking := false; end;
        if !bank.waking then return; end;
        unpark(a, 0);
      end;
      fire_dir_row(a);
    end;
    error "freedom from deadlock: a bank loops for ever";
  end;
end;

-- A snoop response arrives at once. That loses no order of events, as its bank does nothing else
-- meanwhile.
procedure take_snoop_rsp(c: Cache; a: Line; snoop_rsp: L1SnoopRsp; data: Version);
begin
  alias bank: banks[a] do
    print_snoop_rsp(c, a, snoop_rsp, data);
    assert bank.awaited[c] "a snoop response arrives with no invalidation outstanding";
    bank.awaited[c] := false;
    if !isundefined(data) then bank.memory := data; end;
    switch snoop_rsp
      case SnoopRsp_Ack: bank.sharers[c] := false;
      case SnoopRsp_Nack, SnoopRsp_NackOverflow: bank.refusal := snoop_rsp;
      case SnoopRsp_Retry: if bank.refusal = SnoopRsp_None then bank.refusal := snoop_rsp; end;
    end;
    run_bank(a);
  end;
end;

function waits_to_take(c: Cache; a: Line; place: 0..WAITERS - 1): boolean;
begin
  alias waiter: banks[a].waiters[place] do
    return !isundefined(waiter.cache) & waiter.cache = c & waiter.command.event = Dir_Take;
  end;
end;

function waits_for(c, owner: Cache): boolean;
begin
  return exists a: Line do
    banks[a].sharers[owner] & exists i: 0..WAITERS - 1 do waits_to_take(c, a, i) end
  end;
end;

-- Whether the cache is in a cycle of waits. The RTL's cycle finder is trusted to compute the same.
function is_in_cycle(first: Cache): boolean;
var reached: array [Cache] of boolean;
begin
  for c: Cache do reached[c] := waits_for(first, c); end;
  for hop: 2..CACHES do
    for c: Cache do
      for owner: Cache do
        if reached[c] & waits_for(c, owner) then reached[owner] := true; end;
      end;
    end;
  end;
  return reached[first];
end;
