namespace Weir.Formats;

/// <summary>Finds the network's nodes by the names that a demands file uses.</summary>
internal sealed class NodeLookup(Network network, string networkName)
{
    // Making a string for each of millions of cells costs more than the look-up, and a table is mostly sorted.
    private string _lastSource = "";
    private int _lastSourcePosition = -1;

    public int Count => network.Nodes.Count;

    public string NetworkName => networkName;

    public bool Has(string name) => network.IndexOf(name) >= 0;

    /// <summary>The demand that an entry describes.</summary>
    public Demand DemandOf(Entry entry)
    {
        ReadOnlySpan<char> source = entry.RequiredText(Fields.Source);
        if (!source.SequenceEqual(_lastSource))
        {
            _lastSource = source.ToString();
            _lastSourcePosition = Find(_lastSource, entry);
        }

        int target = Find(entry.RequiredText(Fields.Target).ToString(), entry);
        return new Demand(_lastSourcePosition, target, entry.RequiredNumber(Fields.Rate))
        {
            Name = entry.Name(Fields.DemandName),
            Weight = entry.Number(Fields.Weight, absent: 1),
        };
    }

    public int Find(string name, Entry entry) =>
        network.IndexOf(name) is int position and >= 0 ? position : throw Unknown(name, entry.Place);

    public int Find(string name, string place) =>
        network.IndexOf(name) is int position and >= 0 ? position : throw Unknown(name, place);

    private InputException Unknown(string name, string place) => new(
        $"{place}: no node {Wording.Quote(name)} in {networkName}."
        + Spelling.Suggest(name, network.Nodes.Select(node => node.Name)));
}
