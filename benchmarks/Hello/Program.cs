// The least that any .NET command takes: the peer for start-up time.
Console.WriteLine("Hello, world");
