namespace Weir.Formats;

/// <summary>A file cannot be read. The message says where, why, and what to do about it.</summary>
public sealed class InputException : Exception
{
    /// <summary>Makes an exception whose message is fit to show to the user.</summary>
    public InputException(string message)
        : base(message)
    {
    }

    /// <summary>Makes an exception whose message is fit to show to the user, and keeps its cause.</summary>
    public InputException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
