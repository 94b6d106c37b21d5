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
var a: Line; row: L1Row;
begin
  alias log: logs[c] do
    if isundefined(log[0].line) then
      exit_tx(c);
    else
      a := log[0].line;
      look_up(c, a, caches[c].tx = Doomed ? L1_Undo : L1_Publish, Nobody, Yields, row);
      for i: 0..LOG_ENTRIES - 2 do log[i] := log[i + 1]; end;
      undefine log[LOG_ENTRIES - 1];
    end;
  end;
end;

function may_end(c: Cache): boolean;
begin
  return may_commit(c) | may_walk(c);
end;

ruleset c: Cache do
  rule "commit" may_commit(c) ==> commit(c); end;
  rule "walk" may_walk(c) ==> walk(c); end;
end;
