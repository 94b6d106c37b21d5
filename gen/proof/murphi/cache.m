-- A cache: works out the facts for the L1's table, and does what the row says.

function is_putting(c: Cache): boolean;
begin
  return exists a: Line do !isundefined(caches[c].putting[a]) end;
end;

function state_of(c: Cache; a: Line): L1State;
begin
  if !WRITE_THROUGH & !isundefined(caches[c].putting[a]) then return L1_MI_A; end;
  return holds(c, a) ? caches[c].state : L1_I;
end;

procedure send(c: Cache; a: Line; unit: Unit; event: DirEvent; data: Version);
begin
  alias command: commands[c][a][unit] do
    assert isundefined(command.event) "a command is sent twice";
    command.event := event;
    if !isundefined(data) then command.data := data; end;
    tell_command(c, a, command);
  end;
end;

procedure end_request(c: Cache; client: Client);
begin
  if client = WriteBuffer then
    undefine caches[c].buffered;
  else
    undefine caches[c].op;
    undefine caches[c].op_line;
  end;
end;

procedure doom(c: Cache);
begin
  if caches[c].tx = Active then
    caches[c].tx := Doomed;
    tell_tx(c, Doomed);
    settle_writes(c, Abort);
    end_request(c, Core);
  end;
end;

procedure do_access(c: Cache; a: Line; event: L1Event; client: Client; action: L1Access);
var nothing: Version;
begin
  alias cache: caches[c] do
    switch action
      case Access_Perform:
        assert holds(c, a) "right data: an access is performed without its line";
        if event = L1_Load then
          load_from(c, a, cache.data);
        elsif cache.writing = client then
          cache.data := cache.data = behind ? current : stale;
        else
          store_into(c, a, cache.data);
        end;
      case Access_Complete:
        assert cache.writing = client "right data: a store is lost";
      case Access_Buffer:
        assert isundefined(cache.buffered) "the write buffer overruns";
        cache.buffered := a;
      case Access_Send:
        assert cache.writing = Nobody "a store is sent before the last is acknowledged";
        cache.writing := client;
        if client = WriteBuffer | cache.op = Store then
          send(c, a, WriteUnit, Dir_Store, nothing);
        elsif cache.op = Atomic then
          send(c, a, WriteUnit, Dir_Atomic, nothing);
        else
          send(c, a, WriteUnit, Dir_Conditional, cache.data);
        end;
    end;
    if action != Access_None & action != Access_Send then
      if cache.writing = client then cache.writing := Nobody; end;
      end_request(c, client);
    end;
  end;
end;

procedure do_miss(c: Cache; a: Line; client: Client; action: L1Miss);
var event: DirEvent; nothing: Version;
begin
  switch action
    case Miss_None: return;
    case Miss_GetS: event := Dir_GetS;
    case Miss_GetX: event := Dir_GetX;
    case Miss_Upgrade: event := Dir_Upgrade;
    case Miss_Take: event := Dir_Take;
    else
      caches[c].missing := Nobody;
      return;
  end;
  assert caches[c].missing = Nobody "the slot of a miss is claimed twice";
  caches[c].missing := client;
  send(c, a, MissUnit, event, nothing);
end;

procedure start_put(c: Cache; a: Line; event: DirEvent; data: Version);
begin
  assert WRITE_THROUGH | !is_putting(c) "the write-back buffer is claimed twice";
  caches[c].putting[a] := WRITE_THROUGH | isundefined(data) ? stale : data;
  send(c, a, LineUnit, event, data);
end;

procedure push_log(c: Cache; a: Line);
begin
  alias log: caches[c].log do
    assert isundefined(log[LOG_ENTRIES - 1].line) "the log overruns";
    for i: 1..LOG_ENTRIES - 1 do log[LOG_ENTRIES - i] := log[LOG_ENTRIES - i - 1]; end;
    log[0].line := a;
    if !WRITE_THROUGH then log[0].data := caches[c].data; end;
  end;
end;

procedure do_line(c: Cache; a: Line; event: L1Event; action: L1Line);
var nothing: Version;
begin
  alias cache: caches[c] do
    switch action
      case Line_Put: start_put(c, a, Dir_Put, cache.data);
      case Line_PutSticky:
        if event = L1_Undo then
          start_put(c, a, Dir_PutSticky, cache.log[0].data);
        else
          start_put(c, a, Dir_PutSticky, cache.data);
        end;
      case Line_Commit: start_put(c, a, Dir_Commit, cache.data);
      case Line_Release: start_put(c, a, Dir_Release, nothing);
      case Line_Log: push_log(c, a);
      case Line_Restore: cache.data := cache.log[0].data;
    end;
  end;
end;

procedure do_marks(c: Cache; action: L1Marks);
begin
  alias cache: caches[c] do
    if action = Marks_Read then cache.read := true; end;
    if action = Marks_Written then cache.written := true; end;
    if action = Marks_Overflow then cache.overflowed := true; end;
    if action = Marks_Overflow | action = Marks_Clear then
      cache.read := false;
      cache.written := false;
    end;
  end;
end;

procedure retag(c: Cache; a: Line; next: L1State);
begin
  alias cache: caches[c] do
    if next != L1_I & next != L1_MI_A then
      cache.line := a;
      cache.state := next;
      if isundefined(cache.data) then cache.data := stale; end;
    elsif holds(c, a) then
      undefine cache.line;
      undefine cache.data;
      cache.state := L1_I;
      -- The reservation goes with the line, and the store-conditional fails.
      if !WRITE_THROUGH & !isundefined(cache.op) & cache.op = Conditional & cache.op_line = a then
        end_request(c, Core);
      end;
    end;
  end;
end;

procedure find_facts(c: Cache; a: Line; client: Client; verdict: Verdict; var facts: L1Facts);
begin
  alias cache: caches[c] do
    facts.missing := cache.missing != Nobody;
    facts.can_miss := !facts.missing & !(is_putting(c) & !holds(c, a) & cache.state = L1_M);
    facts.acked := client != Nobody & cache.writing = client;
    facts.in_tx := cache.tx = Active | cache.tx = Doomed & facts.missing;
    facts.bufferable := BUFFERED & client = Core & cache.op = Store & cache.tx = Outside;
    facts.conditional := client = Core & cache.op = Conditional;
    facts.read := holds(c, a) & cache.read;
    facts.written := holds(c, a) & cache.written;
    facts.overflowed := cache.overflowed;
    facts.log_ready := true;
    facts.log_full := !isundefined(cache.log[LOG_ENTRIES - 1].line);
    facts.holder_wins := verdict = Refuses;
    facts.gives_up := verdict = Refuses;
    facts.promised := verdict = Promised;
    facts.outer_wrote := false;
    facts.outer_overflowed := false;
  end;
end;

procedure look_up(c: Cache; a: Line; event: L1Event; client: Client; verdict: Verdict;
                  var row: L1Row);
var state: L1State; facts: L1Facts;
begin
  state := state_of(c, a);
  find_facts(c, a, client, verdict, facts);
  l1_table(state, event, facts, row);
  tell_cache(c, a, state, event, row);
  l1_check(row);

  do_access(c, a, event, client, row.access);
  do_miss(c, a, client, row.miss);
  do_line(c, a, event, row.line);
  do_marks(c, row.marks);
  retag(c, a, row.next);
  if row.tx != Tx_None then doom(c); end;
end;

-- Nothing that a stalled access could be waiting for is left.
function is_unhindered(c: Cache): boolean;
begin
  return caches[c].missing = Nobody & (WRITE_THROUGH | !is_putting(c));
end;

-- A miss leaves first, and its victim straight after.
procedure access(c: Cache; client: Client);
var row: L1Row; a: Line; event: L1Event;
begin
  alias cache: caches[c] do
    a := client = Core ? cache.op_line : cache.buffered;
    event := client = Core & cache.op = Load ? L1_Load : L1_Store;
    look_up(c, a, event, client, Yields, row);
    assert row.stall & !is_unhindered(c) | row.access != Access_None | row.miss != Miss_None
      | row.line = Line_Log & cache.written | row.tx != Tx_None
      "freedom from deadlock: an access gets nowhere, and waits for nothing";

    if row.miss != Miss_None & !holds(c, a) then
      if !isundefined(cache.line) then a := cache.line; end;
      look_up(c, a, L1_Replace, Nobody, Yields, row);
      assert isundefined(cache.line) "a miss has no slot to fill";
    end;

    -- A request that stalls has changed nothing, so it may as well come later.
    if row.stall & client = Core then end_request(c, Core); end;
  end;
end;
