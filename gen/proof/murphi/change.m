-- How a write, a commit or an abort changes the version of each existing copy of the line.

type Change: enum {PlainWrite, SpeculativeWrite, Commit, Abort};

-- `own` says that the copy is the writer's, or on its way there.
procedure age(var data: Version; change: Change; own: boolean);
begin
  if isundefined(data) then
    return;
  elsif data = speculative then
    data := change = Commit ? current : stale;
  elsif change = PlainWrite | change = Commit then
    data := WRITE_THROUGH & change = PlainWrite & own & data = current ? behind : stale;
  end;
end;
