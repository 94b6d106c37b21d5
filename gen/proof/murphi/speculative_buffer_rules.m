-- How a lazy transaction ends. It needs nobody's permission to commit, so any number commit at once.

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

-- It is the turn of this line's entry: to be locked, written or unlocked.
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
  if !has_entries(c) then leave(c); end;
end;

function may_leave(c: Cache): boolean;
begin
  return (caches[c].tx = Publishing | caches[c].tx = Undoing) & !has_entries(c)
    & is_acknowledged(c);
end;

procedure roll_back(c: Cache);
begin
  caches[c].ending := false;
  caches[c].tx := Undoing;
  tell_tx(c, Undoing);
  drop_rw_bits(c);
  for a: Line do
    if !buffers[c][a].locked then drop_entry(c, a); end;
  end;
  if may_leave(c) then leave(c); end;
end;

function may_end(c: Cache): boolean;
begin
  return may_commit(c) | may_roll_back(c) | may_leave(c) | exists a: Line do may_walk(c, a) end;
end;

-- A buffer of any size: one that has an entry may be full.
procedure store_crowded(c: Cache; a: Line);
begin
  crowded := true;
  ask(c, a, Store);
  crowded := false;
end;

ruleset c: Cache do
  rule "commit" may_commit(c) ==> commit(c); end;
  rule "roll_back" may_roll_back(c) ==> roll_back(c); end;
  rule "leave" may_leave(c) ==> leave(c); end;

  ruleset a: Line do
    rule "walk" may_walk(c, a) ==> walk(c, a); end;
    rule "store_crowded" may_ask(c, a, Store) & has_entries(c) ==> store_crowded(c, a); end;
  end;
end;
