-- The bank: computes the predicates of the directory's table, and performs the row's actions.
--
-- A register waits only for snoop responses. Its other waits, for memory and for the forward plane,
-- always end, and hold its line meanwhile. So they look like a slow message, and take no step here.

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
  assert !bank[a].waking "a command that was woken waits again";
  for i: 0..WAITERS - 1 do
    if isundefined(bank[a].waiters[i].cache) then
      bank[a].waiters[i] := bank[a].queue[0];
      return;
    end;
  end;
  error "more commands wait than the bank has room for";
end;

procedure unpark(a: Line; place: 0..WAITERS - 1);
begin
  bank[a].queue[0] := bank[a].waiters[place];
  for i: 0..WAITERS - 2 do
    if i >= place then bank[a].waiters[i] := bank[a].waiters[i + 1]; end;
  end;
  undefine bank[a].waiters[WAITERS - 1];
end;

procedure write_through(a: Line; row: DirRow);
var performed: boolean;
begin
  alias job: bank[a].queue[0] do
    performed := row.memory = Memory_Write | row.memory = Memory_Modify;
    assert performed = (row.response != Response_Failure)
      "data value: a store's response disagrees with what the bank did";
    assert job.command.event != Dir_Atomic
      | row.memory = Memory_Modify & row.response = Response_Old
      "data value: an atomic does not return the old word";
    if performed then
      assert job.command.event != Dir_Conditional | job.command.data = current
        "data value: a store-conditional succeeds after another core's write";
      store_into(job.cache, a, bank[a].memory);
    end;
  end;
end;

-- The response is on its way before the line's next command is served, and so before any later
-- invalidation of the line.
procedure finish_job(a: Line; row: DirRow);
var message: Forward;
begin
  alias line: bank[a]; job: line.queue[0] do
    if row.queue = Queue_Park then
      park(a);
    else
      if job.unit = WriteUnit then
        write_through(a, row);
      elsif row.memory = Memory_Write then
        line.memory := isundefined(job.command.data) ? stale : job.command.data;
      end;
      undefine message;
      message.event := event_of(row.response, job.unit, line.refusal);
      if row.memory = Memory_Read then message.data := line.memory; end;
      print_response(job.cache, a, row.response, message.data);
      forward(job.cache, a, message);
    end;

    if job.command.event = Dir_Take then line.waking := false; end;
    if row.queue = Queue_Wake then line.waking := true; end;
    line.refusal := SnoopRsp_None;

    -- The register serves the waiters that have been woken, ahead of the line's later commands.
    if isundefined(line.waiters[0].cache) then line.waking := false; end;
    if line.waking then unpark(a, 0); else free_register(a); end;
  end;
end;

procedure invalidate_others(a: Line; fanout: DirFanout);
var invalidation: Forward;
begin
  undefine invalidation;
  invalidation.event := fanout = Fanout_Full ? L1_Inval : L1_Downgrade;
  for c: Cache do
    if c != bank[a].queue[0].cache & bank[a].sharers[c] then
      bank[a].awaited[c] := true;
      print_invalidation(c, a, invalidation.event);
      forward(c, a, invalidation);
    end;
  end;
end;

procedure fire_dir_row(a: Line);
var event: DirEvent; predicates: DirPredicates; row: DirRow; requester: Cache;
begin
  alias line: bank[a] do
    event := line.collecting ? Dir_Replies : line.queue[0].command.event;
    requester := line.queue[0].cache;
    predicates.is_sharer := line.sharers[requester];
    predicates.others := exists c: Cache do c != requester & line.sharers[c] end;
    predicates.refused := line.refusal != SnoopRsp_None;
    predicates.woken := line.waking | event = Dir_Victim;
    dir_table(line.state, event, predicates, row);
    print_bank(requester, a, line.state, event, row);
    dir_check(row);
    assert !row.stall "a row of the directory stalls";

    line.state := row.next;
    line.collecting := row.fanout != Fanout_None;
    if line.collecting then invalidate_others(a, row.fanout); end;
    if row.sharers = Sharers_Only then clear line.sharers; end;
    if row.sharers != Sharers_None then line.sharers[requester] := row.sharers != Sharers_Remove; end;
    if !line.collecting then finish_job(a, row); end;
  end;
end;

-- Fires rows until the line awaits a snoop response, or has no command left.
procedure serve_line(a: Line);
begin
  for turn: 0..2 * (REGISTERS + WAITERS) do
    if is_idle(a) | exists c: Cache do bank[a].awaited[c] end then return; end;
    fire_dir_row(a);
  end;
  error "freedom from deadlock: a bank loops for ever";
end;

-- A snoop response arrives at once. That loses no order of events, as nothing else happens to its
-- line meanwhile.
procedure take_snoop_rsp(c: Cache; a: Line; snoop_rsp: L1SnoopRsp; data: Version);
begin
  alias line: bank[a] do
    print_snoop_rsp(c, a, snoop_rsp, data);
    assert line.awaited[c] "a snoop response arrives with no invalidation outstanding";
    line.awaited[c] := false;
    if !isundefined(data) then line.memory := data; end;
    switch snoop_rsp
      case SnoopRsp_Ack: line.sharers[c] := false;
      case SnoopRsp_Nack, SnoopRsp_NackOverflow: line.refusal := snoop_rsp;
      case SnoopRsp_Retry: if line.refusal = SnoopRsp_None then line.refusal := snoop_rsp; end;
    end;
    serve_line(a);
  end;
end;

function waits_to_take(c: Cache; a: Line; place: 0..WAITERS - 1): boolean;
begin
  alias waiter: bank[a].waiters[place] do
    return !isundefined(waiter.cache) & waiter.cache = c & waiter.command.event = Dir_Take;
  end;
end;

function waits_for(c, owner: Cache): boolean;
begin
  return exists a: Line do
    bank[a].sharers[owner] & exists i: 0..WAITERS - 1 do waits_to_take(c, a, i) end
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
