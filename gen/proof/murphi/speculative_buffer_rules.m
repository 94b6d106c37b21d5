-- How a lazy transaction ends. The model has no commit tickets, so any number of transactions can
-- commit at once.

function has_entries(c: Cache): boolean;
begin
  return exists a: Line do is_copied(c, a) end;
end;

function is_acknowledged(c: Cache): boolean;
begin
  return caches[c].posted = 0 & !is_putting(c);
end;

-- A lock may already be in the pipeline when its transaction is doomed.
function may_lock(c: Cache): boolean;
begin
  return caches[c].tx = Active & is_free(c) | caches[c].ending;
end;

-- Whether this line's entry may be processed next: locked, written or unlocked.
function may_walk(c: Cache; a: Line): boolean;
begin
  return is_copied(c, a) & !is_putting(c)
    & (buffers[c][a].locked ? caches[c].tx = Publishing | caches[c].tx = Undoing : may_lock(c));
end;

procedure walk(c: Cache; a: Line);
var event: L1Event; row: L1Row;
begin
  event := !buffers[c][a].locked ? L1_Lock : (caches[c].tx = Undoing ? L1_Undo : L1_Publish);
  look_up(c, a, event, Nobody, Yields, row);
  caches[c].ending := event = L1_Lock;
  if event = L1_Lock then buffers[c][a].locked := true; else drop_entry(c, a); end;
end;

function may_commit(c: Cache): boolean;
begin
  return caches[c].tx = Active & isundefined(caches[c].op)
    & (!has_entries(c) | is_acknowledged(c))
    & forall a: Line do is_copied(c, a) -> buffers[c][a].locked end;
end;

procedure commit(c: Cache);
begin
  caches[c].ending := false;
  pass_point_of_no_return(c);
  if !has_entries(c) then exit_tx(c); end;
end;

function may_exit_tx(c: Cache): boolean;
begin
  return (caches[c].tx = Publishing | caches[c].tx = Undoing) & !has_entries(c)
    & is_acknowledged(c);
end;

procedure roll_back(c: Cache);
begin
  caches[c].ending := false;
  caches[c].tx := Undoing;
  print_tx(c, Undoing);
  drop_rw_bits(c);
  for a: Line do
    if !buffers[c][a].locked then drop_entry(c, a); end;
  end;
  if may_exit_tx(c) then exit_tx(c); end;
end;

function may_end(c: Cache): boolean;
begin
  return may_commit(c) | may_roll_back(c) | may_exit_tx(c) | exists a: Line do may_walk(c, a) end;
end;

-- Models a buffer of any size: it may be full at any time.
procedure store_when_full(c: Cache; a: Line);
begin
  buffer_full := true;
  issue(c, a, Store);
  buffer_full := false;
end;

ruleset c: Cache do
  rule "commit" may_commit(c) ==> commit(c); end;
  rule "roll_back" may_roll_back(c) ==> roll_back(c); end;
  rule "exit_tx" may_exit_tx(c) ==> exit_tx(c); end;

  ruleset a: Line do
    rule "walk" may_walk(c, a) ==> walk(c, a); end;
    rule "store_when_full" caches[c].tx = Active & may_issue(c, a, Store)
      ==> store_when_full(c, a); end;
  end;
end;
