using System.CommandLine;

namespace Weir.Cli;

/// <summary>An option that may be given several times.</summary>
internal sealed class ListOption : Option<string[]>
{
    public ListOption(string name, string placeholder, string description)
        : base(name) => (HelpName, Description, Arity) = (placeholder, description, ArgumentArity.OneOrMore);

    public string[] Texts(ParseResult parsed) => parsed.GetValue(this) ?? [];

    /// <summary>Rates in Mb/s. Each value may hold several, as 10G,100G.</summary>
    public double[] Rates(ParseResult parsed) =>
        [.. Texts(parsed).SelectMany(text => ValueOption.RatesIn(text, Name))];
}
