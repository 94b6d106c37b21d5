-- The invariants of every state. data.m asserts data values and isolation at each access.

function may_write(c: Cache; tag: L1State): boolean;
begin
  return is_owned(tag) | WRITE_THROUGH & tag != ABSENT & caches[c].read;
end;

invariant "single writer: a cache may write a line that another has"
  forall c: Cache do
    forall a: Line do
      may_write(c, tag_in(c, a)) -> forall other: Cache do other = c | !has_copy(other, a) end
    end
  end;

invariant "early release: a line that the transaction has released still has its R bit"
  forall c: Cache do
    forall a: Line do
      (caches[c].tx = Active & is_free(c) & has_read_bit(c, a)) -> caches[c].has_touched[a]
    end
  end;

function is_done(c: Cache): boolean;
begin
  return is_fenced(c) & caches[c].tx = Outside & caches[c].missing = Nobody & !is_putting(c);
end;

function needs_register(c: Cache; a: Line): boolean;
begin
  return may_break_cycle(c, a) | exists unit: Unit do may_arrive(c, a, unit) end;
end;

-- A new request or an outside abort does not count as progress, though it might end a deadlock.
function can_advance(c: Cache): boolean;
begin
  return may_end(c)
    | (may_access(c, Core) | may_access(c, WriteBuffer)) & awaits_nothing(c)
    | exists a: Line do
        may_receive(c, a) | needs_register(c, a) & !registers_are_full()
      end;
end;

invariant "freedom from deadlock: something is unfinished, and nothing can advance"
  (forall c: Cache do is_done(c) end) | exists c: Cache do can_advance(c) end;
