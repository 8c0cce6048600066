namespace Weir.Formats;

/// <summary>Finds the network's nodes by the names that a demands file uses.</summary>
internal sealed class NodeLookup(Network network, string networkName)
{
    public int Count => network.Nodes.Count;

    public string NetworkName => networkName;

    public bool Has(string name) => network.IndexOf(name) >= 0;

    public int Find(string name, Entry entry) =>
        network.IndexOf(name) is int position and >= 0 ? position : throw Unknown(name, entry.Place);

    public int Find(string name, string place) =>
        network.IndexOf(name) is int position and >= 0 ? position : throw Unknown(name, place);

    private InputException Unknown(string name, string place) => new(
        $"{place}: no node {Wording.Quote(name)} in {networkName}."
        + Spelling.Suggest(name, network.Nodes.Select(node => node.Name)));
}
