-- The races in the bank that a search reports as seen or not seen.

cover "race: a command waits while all registers are full"
  registers_are_full() & exists c: Cache do exists a: Line do needs_register(c, a) end end;

cover "race: two lines are in progress at once"
  exists a: Line do exists b: Line do a != b & !is_idle(a) & !is_idle(b) end end;

cover "race: a command queues behind another for its line"
  exists a: Line do commands_for(a) > 1 end;
