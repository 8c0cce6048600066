namespace Weir.Cli;

/// <summary>The command line asks for something impossible. The message says what to change.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Runs a library call whose arguments all come from the user, so that its objections do too.</summary>
    public static T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (ArgumentException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
