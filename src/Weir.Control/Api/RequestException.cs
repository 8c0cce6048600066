namespace Weir.Control;

/// <summary>A request that is refused, which becomes a problem document.</summary>
/// <param name="name">The field, parameter or header at fault.</param>
/// <param name="cause">The rest of a sentence about it.</param>
/// <param name="status">The HTTP status.</param>
internal sealed class RequestException(string name, string cause, int status = 400) : Exception($"{name} {cause}")
{
    public string Field => name;

    public int Status => status;
}
