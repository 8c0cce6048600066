using Weir.Cli;

using var terminal = Terminal.OfConsole();
return WeirCommand.Run(args, terminal, CancellationToken.None);
