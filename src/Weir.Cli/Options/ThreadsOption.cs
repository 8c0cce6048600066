using System.CommandLine;

namespace Weir.Cli;

/// <summary><c>--threads</c>.</summary>
internal sealed class ThreadsOption
{
    private readonly ValueOption _threads = new(
        "--threads", "N", "The most threads to use. It does not change the result. Default: one per processor.");

    public void AddTo(Command command) => command.Add(_threads);

    public int? Value(ParseResult parsed) => _threads.Integer(parsed, least: 1);
}
