-- The checks of the data that loads and stores find. They observe the protocol, and never influence
-- it.

procedure age_copies(a: Line; change: Change; writer: Cache);
begin
  age(bank[a].memory, change, false);
  for i: 0..REGISTERS - 1 do age(bank[a].queue[i].command.data, change, false); end;
  for i: 0..WAITERS - 1 do age(bank[a].waiters[i].command.data, change, false); end;
  for c: Cache do
    alias cache: caches[c] do
      if holds(c, a) then age(cache.data, change, c = writer); end;
      for i: 0..FORWARD_DEPTH - 1 do age(forwards[c][a][i].data, change, c = writer); end;
      for unit: Unit do age(commands[c][a][unit].data, change, false); end;
      age(cache.putting[a], change, false);
      age_storage(c, a, change, c = writer);
    end;
  end;
end;

procedure check_read(c: Cache; a: Line; data: Version);
begin
  if caches[c].has_written[a] then
    assert data = speculative "data value: a transaction does not find what it wrote";
  else
    assert data != speculative "isolation: an access finds another transaction's write";
    assert data = current | data = behind & caches[c].writing != Nobody
      "data value: an access finds stale data";
  end;
end;

procedure check_isolated(writer: Cache; a: Line);
begin
  for c: Cache do
    assert c = writer | !caches[c].has_touched[a]
      "isolation: a write takes effect under a running transaction that has touched the line";
  end;
end;

procedure load_from(c: Cache; a: Line; data: Version);
begin
  check_read(c, a, data);
  if caches[c].tx = Active then caches[c].has_touched[a] := true; end;
end;

-- Isolation must still hold for a line that is written, or that an Ov bit covers.
procedure release_from(c: Cache; a: Line);
begin
  if !caches[c].has_written[a] & !caches[c].overflowed then caches[c].has_touched[a] := false; end;
end;

-- A store changes only part of a line, so the rest must be up to date.
procedure store_into(c: Cache; a: Line; var data: Version);
var plain: boolean;
begin
  check_read(c, a, data);
  plain := caches[c].tx != Active;
  if plain then
    check_isolated(c, a);
  else
    assert WRITES_ARE_PRIVATE | forall other: Cache do other = c | !caches[other].has_written[a] end
      "isolation: two transactions write one line";
    caches[c].has_written[a] := true;
    caches[c].has_touched[a] := true;
  end;
  age_copies(a, plain ? PlainWrite : SpeculativeWrite, c);
  data := plain ? current : speculative;
end;

procedure resolve_writes(c: Cache; change: Change);
begin
  for a: Line do
    if caches[c].has_written[a] then
      if change = Commit then check_isolated(c, a); end;
      age_copies(a, change, c);
    end;
  end;
  clear caches[c].has_touched;
  clear caches[c].has_written;
end;
