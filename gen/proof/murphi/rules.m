-- All that can happen, in any order. Each rule is named for its procedure and takes its arguments,
-- so that a counterexample can be replayed as a list of calls.

function is_free(c: Cache): boolean;
begin
  return isundefined(caches[c].op) & (caches[c].tx = Outside | caches[c].tx = Active);
end;

function is_fenced(c: Cache): boolean;
begin
  return is_free(c) & isundefined(caches[c].buffered);
end;

-- ---------------------------------------------------------------- The core

-- A store-conditional may follow a load-linked of any line that is there. In a transaction, and in
-- a write-back cache without a write buffer, an atomic is a store.
function may_ask(c: Cache; a: Line; op: Op): boolean;
begin
  switch op
    case Load: return is_free(c);
    case Store: return is_fenced(c);
    case Atomic: return is_fenced(c) & caches[c].tx = Outside & (BUFFERED | WRITE_THROUGH);
    else return is_fenced(c) & holds(c, a) & (caches[c].tx = Outside | !WRITE_THROUGH);
  end;
end;

procedure ask(c: Cache; a: Line; op: Op);
begin
  tell_request(c, a, op);
  caches[c].op := op;
  caches[c].op_line := a;
  access(c, Core);
end;


function may_access(c: Cache; client: Client): boolean;
begin
  alias cache: caches[c] do
    switch client
      case Core: return !isundefined(cache.op) & cache.missing != Core & cache.writing != Core;
      case WriteBuffer:
        return !isundefined(cache.buffered) & cache.writing = Nobody
          & (WRITE_THROUGH | cache.missing = Nobody);
      else return false;
    end;
  end;
end;

-- ---------------------------------------------------------------- Its transaction

procedure enter(c: Cache);
begin
  caches[c].tx := Active;
  tell_tx(c, Active);
end;

procedure leave(c: Cache);
begin
  caches[c].tx := Outside;
  tell_tx(c, Outside);
  caches[c].read := false;
  caches[c].written := false;
  caches[c].overflowed := false;
  undefine caches[c].log;
end;

function may_commit(c: Cache): boolean;
begin
  return caches[c].tx = Active & is_free(c);
end;

procedure commit(c: Cache);
begin
  caches[c].tx := Publishing;
  tell_tx(c, Publishing);
  settle_writes(c, Commit);
  if !WRITE_THROUGH then leave(c); end;
end;

-- This stands for every abort that comes from outside the tables.
procedure preempt(c: Cache);
var row: L1Row;
begin
  for any: Line do
    look_up(c, any, L1_Preempt, Nobody, Yields, row);
    return;
  end;
end;

-- Write-back has one line under way at a time. Write-through posts its lines, and waits at the end.
function may_walk(c: Cache): boolean;
begin
  return (caches[c].tx = Doomed | caches[c].tx = Publishing) & caches[c].missing = Nobody
    & (!is_putting(c) | isundefined(caches[c].log[0].line) != WRITE_THROUGH);
end;

procedure walk(c: Cache);
var a: Line; row: L1Row;
begin
  alias log: caches[c].log do
    if isundefined(log[0].line) then
      leave(c);
    else
      a := log[0].line;
      look_up(c, a, caches[c].tx = Doomed ? L1_Undo : L1_Publish, Nobody, Yields, row);
      for i: 0..LOG_ENTRIES - 2 do log[i] := log[i + 1]; end;
      undefine log[LOG_ENTRIES - 1];
    end;
  end;
end;

-- ---------------------------------------------------------------- Messages

function may_serve(c: Cache; a: Line; unit: Unit): boolean;
begin
  return !isundefined(commands[c][a][unit].event) & bank_is_free(a);
end;

procedure serve(c: Cache; a: Line; unit: Unit);
begin
  alias job: banks[a].job do
    job.cache := c;
    job.unit := unit;
    job.command := commands[c][a][unit];
    undefine commands[c][a][unit];
    carry_on(a);
  end;
end;

function may_receive(c: Cache; a: Line): boolean;
begin
  return !isundefined(forwards[c][a][0].event);
end;

-- A promise can outlast its transaction, so any line may be promised at any time.
function may_judge(c: Cache; a: Line; verdict: Verdict): boolean;
begin
  if verdict = Yields then return true; end;
  switch forwards[c][a][0].event
    case L1_Inval, L1_Downgrade: return verdict = Promised ? POLICED : caches[c].tx != Outside;
    case L1_Nack, L1_NackOverflow: return verdict = Refuses & caches[c].tx != Outside;
    else return false;
  end;
end;

procedure receive(c: Cache; a: Line; verdict: Verdict);
var event: L1Event; data: Version; row: L1Row; held, buffered: Version;
begin
  alias cache: caches[c]; channel: forwards[c][a] do
    event := channel[0].event;
    data := isundefined(channel[0].data) ? stale : channel[0].data;
    for i: 0..FORWARD_DEPTH - 2 do channel[i] := channel[i + 1]; end;
    undefine channel[FORWARD_DEPTH - 1];

    held := holds(c, a) ? cache.data : stale;
    buffered := isundefined(cache.putting[a]) ? stale : cache.putting[a];
    assert event = L1_Inval | event = L1_Downgrade | event = L1_Store
      | (event = L1_PutAck ? !isundefined(cache.putting[a]) : cache.missing != Nobody)
      "a response comes that nothing waits for";

    clear row;
    if !(WRITE_THROUGH & event = L1_PutAck) then
      look_up(c, a, event, event = L1_Store ? cache.writing : Nobody, verdict, row);
    end;
    if event = L1_PutAck then undefine cache.putting[a]; end;
    if row.miss = Miss_Granted & holds(c, a) then cache.data := data; end;
    if row.reply != Reply_None then
      undefine data;
      if row.line = Line_Supply then data := held; end;
      if row.line = Line_SupplyBuffered then data := buffered; end;
      take_reply(c, a, row.reply, data);
    end;
  end;
end;

-- Any member of a ring may be the youngest.
function may_refuse(c: Cache; a: Line): boolean;
begin
  return WRITE_THROUGH & bank_is_free(a) & (exists i: 0..WAITERS - 1 do waits_to_take(c, a, i) end)
    & is_in_ring(c);
end;

procedure refuse(c: Cache; a: Line);
begin
  for i: 0..WAITERS - 1 do
    if waits_to_take(c, a, i) then
      unpark(a, i);
      banks[a].job.command.event := Dir_Victim;
      carry_on(a);
      return;
    end;
  end;
end;

-- ---------------------------------------------------------------- The rules

ruleset c: Cache do
  rule "enter" TM & caches[c].tx = Outside & is_fenced(c) ==> enter(c); end;
  rule "commit" may_commit(c) ==> commit(c); end;
  rule "walk" may_walk(c) ==> walk(c); end;
  rule "preempt" caches[c].tx = Active ==> preempt(c); end;

  ruleset client: Client do
    rule "access" may_access(c, client) ==> access(c, client); end;
  end;

  ruleset a: Line do
    rule "refuse" may_refuse(c, a) ==> refuse(c, a); end;

    ruleset op: Op do
      rule "ask" may_ask(c, a, op) ==> ask(c, a, op); end;
    end;
    ruleset unit: Unit do
      rule "serve" may_serve(c, a, unit) ==> serve(c, a, unit); end;
    end;
    ruleset verdict: Verdict do
      rule "receive" may_receive(c, a) & may_judge(c, a, verdict)
        ==> receive(c, a, verdict); end;
    end;
  end;
end;

procedure reset();
begin
  undefine caches;
  undefine banks;
  undefine commands;
  undefine forwards;
  for c: Cache do
    alias cache: caches[c] do
      cache.state := L1_I;
      cache.missing := Nobody;
      cache.writing := Nobody;
      cache.tx := Outside;
      clear cache.read;
      clear cache.written;
      clear cache.overflowed;
      clear cache.has_touched;
      clear cache.has_written;
    end;
  end;
  for a: Line do
    alias bank: banks[a] do
      bank.state := WRITE_THROUGH ? Dir_V : Dir_I;
      bank.memory := current;
      bank.refusal := Reply_None;
      clear bank.listed;
      clear bank.collecting;
      clear bank.awaited;
      clear bank.waking;
    end;
  end;
end;
