-- Prints the events of a counterexample when it is replayed. The search itself prints none.

procedure print_route(c: Cache; a: Line; to_bank: boolean);
begin
  if to_bank then
    put "@cache "; put c; put " -> bank";
  else
    put "@bank -> cache "; put c;
  end;
  put ", line "; put a; put ": ";
end;

procedure print_data(data: Version);
begin
  if !isundefined(data) then put ", with "; put data; put " data"; end;
  put "\n";
end;

procedure print_command(c: Cache; a: Line; command: Command);
begin
  if REPLAY then print_route(c, a, true); put command.event; print_data(command.data); end;
end;

procedure print_snoop_rsp(c: Cache; a: Line; snoop_rsp: L1SnoopRsp; data: Version);
begin
  if REPLAY then print_route(c, a, true); put snoop_rsp; print_data(data); end;
end;

procedure print_response(c: Cache; a: Line; response: DirResponse; data: Version);
begin
  if REPLAY then print_route(c, a, false); put response; print_data(data); end;
end;

procedure print_invalidation(c: Cache; a: Line; event: L1Event);
begin
  if REPLAY then print_route(c, a, false); put event; put "\n"; end;
end;

procedure print_cache(c: Cache; a: Line; state: L1State; event: L1Event; row: L1Row);
begin
  if REPLAY then
    put "@cache "; put c; put ", line "; put a; put ": "; put event; put " in "; put state;
    put ", row "; put row.name;
    if row.next != state then put ", to "; put row.next; end;
    put "\n";
  end;
end;

procedure print_bank(c: Cache; a: Line; state: DirState; event: DirEvent; row: DirRow);
begin
  if REPLAY then
    put "@bank, line "; put a; put ", for cache "; put c; put ": "; put event; put " in "; put state;
    put ", row "; put row.name;
    if row.next != state then put ", to "; put row.next; end;
    put "\n";
  end;
end;

procedure print_queued(c: Cache; a: Line; command: Command; queued: boolean);
begin
  if REPLAY & queued then
    put "@bank, line "; put a; put ", for cache "; put c; put ": "; put command.event;
    put " queues behind an earlier command\n";
  end;
end;

procedure print_request(c: Cache; a: Line; op: Op);
begin
  if REPLAY then put "@core "; put c; put ": "; put op; put " of line "; put a; put "\n"; end;
end;

procedure print_tx(c: Cache; tx: Tx);
begin
  if REPLAY then
    put "@core "; put c;
    switch tx
      case Active: put " begins a transaction\n";
      case Doomed: put " is doomed\n";
      case Undoing: put " rolls back, and its R and W bits are cleared\n";
      case Publishing: put " commits\n";
      case Outside: put " leaves its transaction, and its R and W bits are cleared\n";
    end;
  end;
end;
