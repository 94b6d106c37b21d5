-- How a transaction with a log ends. Write-back walks the log to roll back; write-through walks it
-- to commit too.

function may_commit(c: Cache): boolean;
begin
  return caches[c].tx = Active & is_free(c);
end;

procedure commit(c: Cache);
begin
  pass_point_of_no_return(c);
  if !WRITE_THROUGH then
    undefine logs[c];
    exit_tx(c);
  end;
end;

function may_walk(c: Cache): boolean;
begin
  return (caches[c].tx = Doomed | caches[c].tx = Publishing) & caches[c].missing = Nobody
    & (isundefined(logs[c][0].line) ? caches[c].posted = 0 : !is_putting(c));
end;

procedure walk(c: Cache);
var a: Line; row: L1Row; before: L1State;
begin
  alias log: logs[c] do
    if isundefined(log[0].line) then
      exit_tx(c);
    else
      a := log[0].line;
      before := tag_in(c, a);
      look_up(c, a, caches[c].tx = Doomed ? L1_Undo : L1_Publish, Nobody, Yields, row);
      -- An entry stays until a row acts on its line.
      if row.line = Line_None then
        assert tag_in(c, a) != before "freedom from deadlock: an entry of the log is never done";
        return;
      end;
      for i: 0..LOG_ENTRIES - 2 do log[i] := log[i + 1]; end;
      undefine log[LOG_ENTRIES - 1];
    end;
  end;
end;

function may_end(c: Cache): boolean;
begin
  return may_commit(c) | may_walk(c);
end;

-- Models a log of any size, whose on-chip buffer may be full at any time.
function may_need_log(c: Cache; a: Line; op: Op): boolean;
begin
  return caches[c].tx = Active & may_issue(c, a, op)
    & (WRITE_THROUGH | op = Store & has_copy(c, a));
end;

procedure issue_without_room(c: Cache; a: Line; op: Op; space: LogSpace);
begin
  log_space := space;
  issue(c, a, op);
  log_space := LogHasRoom;
end;

ruleset c: Cache do
  rule "commit" may_commit(c) ==> commit(c); end;
  rule "walk" may_walk(c) ==> walk(c); end;

  ruleset a: Line do
    ruleset op: Op do
      ruleset space: LogSpace do
        rule "issue_without_room" space != LogHasRoom & may_need_log(c, a, op)
          ==> issue_without_room(c, a, op, space); end;
      end;
    end;
  end;
end;
