-- The state of the model. Its sizes, the words of the tables and the tables themselves come first,
-- and are generated.
--
-- Rumur copies a procedure for each path of calls to it, so large ones are called from few places.

const
  FORWARD_DEPTH: 4; -- an answer for each of a cache's three units, and an invalidation
  WAITERS: WRITE_THROUGH & TM ? 2 * CACHES : 2; -- a core and its write buffer

type
  -- The policy's. A holder yields, refuses, or keeps the line for another. A requester that is
  -- refused asks again or gives up.
  Verdict: enum {Yields, Refuses, LineHeld};

  -- Data is known only by how it relates to the writes so far, so that no two writes look alike.
  Version: enum {
    stale,
    current,
    behind, -- current, but for its holder's own store, whose acknowledgement is on its way
    speculative -- the latest that a running transaction has written
  };

  Op: enum {Load, Store, Atomic, Conditional};
  Tx: enum {Outside, Active, Doomed, Undoing, Publishing};
  Client: enum {Nobody, Core, WriteBuffer};

  -- The parts of a cache that send commands. Each has one under way for a line at most.
  Unit: enum {MissUnit, LockUnit, LineUnit, WriteUnit};

  Command: record
    event: DirEvent; -- undefined if there is none
    data: Version;
  end;

  Forward: record
    event: L1Event; -- undefined if there is none
    data: Version;
  end;

  Job: record
    cache: Cache;
    unit: Unit;
    command: Command;
  end;

var
  caches: array [Cache] of record
    -- The one slot
    line: Line; -- undefined in I
    state: L1State;
    data: Version;
    read, written, overflowed: boolean;

    op: Op; -- the core's request; undefined if there is none
    op_line: Line;
    buffered: Line; -- the oldest store of the write buffer; undefined if there is none
    missing, writing: Client; -- for whom
    putting: array [Line] of Version; -- undefined unless a line awaits its acknowledgement
    posted: 0..2 * LINES; -- locks, commits and releases that await theirs

    tx: Tx;
    ending: boolean; -- the core awaits a commit that may yet fail

    -- What the running transaction has touched. Only the checks know this.
    has_touched, has_written: array [Line] of boolean;
  end;

  -- Each line has a bank of its own, which allows every order of events that a shared one does.
  banks: array [Line] of record
    state: DirState;
    listed: array [Cache] of boolean;
    memory: Version;

    job: Job; -- the command that is being served
    collecting: boolean;
    awaited: array [Cache] of boolean;
    refusal: L1SnoopRsp;

    waiters: array [0..WAITERS - 1] of Job; -- oldest first
    waking: boolean;
  end;

  -- Commands arrive in any order, but a release never passes its lock. What one bank sends to one
  -- cache arrives in order.
  commands: array [Cache] of array [Line] of array [Unit] of Command;
  forwards: array [Cache] of array [Line] of array [0..FORWARD_DEPTH - 1] of Forward;
