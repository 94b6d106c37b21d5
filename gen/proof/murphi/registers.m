-- The bank's registers (MSHRs). A command needs a free one, in which it queues behind the earlier
-- commands for its line.

function commands_for(a: Line): 0..REGISTERS;
begin
  for i: 0..REGISTERS - 1 do
    if isundefined(bank[a].queue[i].cache) then return i; end;
  end;
  return REGISTERS;
end;

function is_idle(a: Line): boolean;
begin
  return isundefined(bank[a].queue[0].cache);
end;

function registers_are_full(): boolean;
var used: 0..LINES * REGISTERS;
begin
  used := 0;
  for a: Line do used := used + commands_for(a); end;
  return used >= REGISTERS;
end;

-- Full registers stop the command plane, whichever command is at its head. But of several banks,
-- the line may have one to itself. Freedom from deadlock never counts on that.
function finds_register(a: Line): boolean;
begin
  return !registers_are_full() | SEVERAL_BANKS & is_idle(a);
end;

-- A snoop response goes to the register that its command already has.
function takes_snoop_responses(): boolean;
begin
  return true;
end;

procedure allocate_register(c: Cache; a: Line; unit: Unit; command: Command);
begin
  print_queued(c, a, command, !is_idle(a));
  alias job: bank[a].queue[commands_for(a)] do
    job.cache := c;
    job.unit := unit;
    job.command := command;
  end;
end;

procedure free_register(a: Line);
begin
  for i: 0..REGISTERS - 1 do
    if i < REGISTERS - 1 then bank[a].queue[i] := bank[a].queue[i + 1]; end;
  end;
  undefine bank[a].queue[REGISTERS - 1];
end;
