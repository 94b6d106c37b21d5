-- How a transaction ends in a transactional cache: in one step, and without a message.

function may_commit(c: Cache): boolean;
begin
  return caches[c].tx = Active & is_free(c);
end;

procedure commit(c: Cache);
begin
  pass_point_of_no_return(c);
  clear_entry_rw_bits(c);
  exit_tx(c);
end;

procedure roll_back(c: Cache);
begin
  for a: Line do
    alias entry: entries[c][a] do
      if entry.written & has_entry(c, a) then
        entry.data := isundefined(entry.old) ? stale : entry.old;
      end;
    end;
  end;
  clear_entry_rw_bits(c);
  exit_tx(c);
end;

function may_end(c: Cache): boolean;
begin
  return may_commit(c) | may_roll_back(c);
end;

-- Models a cache of any size: a line may need any other line's entry, and the cache is full if that
-- entry has R or W. The entry then has the new tag, so only a request's first lookup can displace.
function may_displace(c: Cache; a: Line; op: Op; victim: Line): boolean;
begin
  return lacks_entry(c, a) & has_entry(c, victim) & may_issue(c, a, op);
end;

procedure displace(c: Cache; a: Line; op: Op; victim: Line);
begin
  displaced := victim;
  issue(c, a, op);
  undefine displaced;
end;

ruleset c: Cache do
  rule "commit" may_commit(c) ==> commit(c); end;
  rule "roll_back" may_roll_back(c) ==> roll_back(c); end;

  ruleset a: Line do
    ruleset op: Op do
      ruleset victim: Line do
        rule "displace" may_displace(c, a, op, victim) ==> displace(c, a, op, victim); end;
      end;
    end;
  end;
end;
