-- What a counterexample says when it is replayed. The search says nothing.

procedure tell_route(c: Cache; a: Line; to_bank: boolean);
begin
  if to_bank then
    put "@cache "; put c; put " -> bank "; put a;
  else
    put "@bank "; put a; put " -> cache "; put c;
  end;
  put ": ";
end;

procedure tell_data(data: Version);
begin
  if !isundefined(data) then put ", with "; put data; put " data"; end;
  put "\n";
end;

procedure tell_command(c: Cache; a: Line; command: Command);
begin
  if TELLING then tell_route(c, a, true); put command.event; tell_data(command.data); end;
end;

procedure tell_snoop_rsp(c: Cache; a: Line; snoop_rsp: L1SnoopRsp; data: Version);
begin
  if TELLING then tell_route(c, a, true); put snoop_rsp; tell_data(data); end;
end;

procedure tell_response(c: Cache; a: Line; response: DirResponse; data: Version);
begin
  if TELLING then tell_route(c, a, false); put response; tell_data(data); end;
end;

procedure tell_invalidation(c: Cache; a: Line; event: L1Event);
begin
  if TELLING then tell_route(c, a, false); put event; put "\n"; end;
end;

procedure tell_cache(c: Cache; a: Line; state: L1State; event: L1Event; row: L1Row);
begin
  if TELLING then
    put "@cache "; put c; put ", line "; put a; put ": "; put event; put " in "; put state;
    put ", row "; put row.name;
    if row.next != state then put ", to "; put row.next; end;
    put "\n";
  end;
end;

procedure tell_bank(c: Cache; a: Line; state: DirState; event: DirEvent; row: DirRow);
begin
  if TELLING then
    put "@bank "; put a; put ", for cache "; put c; put ": "; put event; put " in "; put state;
    put ", row "; put row.name;
    if row.next != state then put ", to "; put row.next; end;
    put "\n";
  end;
end;

procedure tell_request(c: Cache; a: Line; op: Op);
begin
  if TELLING then put "@core "; put c; put ": "; put op; put " of line "; put a; put "\n"; end;
end;

procedure tell_tx(c: Cache; tx: Tx);
begin
  if TELLING then
    put "@core "; put c;
    switch tx
      case Active: put " begins a transaction\n";
      case Doomed: put " is doomed\n";
      case Undoing: put " rolls back, and its marks are cleared\n";
      case Publishing: put " commits\n";
      case Outside: put " leaves its transaction, and its marks are cleared\n";
    end;
  end;
end;
