-- A core: the requests that it may issue, and the phases of its transaction.

function is_free(c: Cache): boolean;
begin
  return isundefined(caches[c].op) & !caches[c].ending
    & (caches[c].tx = Outside | caches[c].tx = Active);
end;

function is_fenced(c: Cache): boolean;
begin
  return is_free(c) & isundefined(caches[c].buffered);
end;

-- A store-conditional may follow a load-linked of any line that is there. In a transaction, and in
-- a write-back cache without a write buffer, an atomic is a store. No other release than these
-- reaches the table.
function may_issue(c: Cache; a: Line; op: Op): boolean;
begin
  if !may_use(c, a, op = Load) then return false; end;
  switch op
    case Load: return is_free(c);
    case Store: return is_fenced(c);
    case Release: return is_free(c) & caches[c].tx = Active & !WRITE_THROUGH;
    case Atomic: return is_fenced(c) & caches[c].tx = Outside & (WRITE_BUFFER | WRITE_THROUGH);
    else return is_fenced(c) & has_copy(c, a) & (caches[c].tx = Outside | !WRITE_THROUGH);
  end;
end;

procedure issue(c: Cache; a: Line; op: Op);
begin
  print_request(c, a, op);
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

procedure enter_tx(c: Cache);
begin
  caches[c].tx := Active;
  print_tx(c, Active);
end;

procedure exit_tx(c: Cache);
begin
  caches[c].tx := Outside;
  print_tx(c, Outside);
  drop_rw_bits(c);
end;

procedure pass_point_of_no_return(c: Cache);
begin
  caches[c].tx := Publishing;
  print_tx(c, Publishing);
  resolve_writes(c, Commit);
end;

function may_roll_back(c: Cache): boolean;
begin
  return caches[c].tx = Doomed & caches[c].missing = Nobody;
end;

-- This models every abort whose cause is outside the tables. It may come too late, and its lookup
-- may meet any line.
function may_preempt(c: Cache; a: Line): boolean;
begin
  return caches[c].tx = Active | TM & caches[c].tx = Outside & is_fenced(c) & has_copy(c, a);
end;

procedure preempt(c: Cache; a: Line);
var row: L1Row;
begin
  look_up(c, a, L1_Preempt, Nobody, Yields, row);
end;
