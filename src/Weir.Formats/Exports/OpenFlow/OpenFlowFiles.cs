namespace Weir.Formats;

/// <summary>Writes each switch's meters, groups and rules. Names from the input appear only in comments.</summary>
internal sealed class OpenFlowFiles(Network network, SwitchRules rules)
{
    private const string PortsFile = "ports.csv";

    private readonly string[] _stems = FileStems.Of(network);

    /// <summary>The files that <see cref="WriteTo"/> writes in a folder.</summary>
    public IEnumerable<string> PathsIn(string folder) => _stems
        .SelectMany(stem => (string[])[$"{stem}.meters", $"{stem}.groups", $"{stem}.flows"]).Append(PortsFile)
        .Select(name => Path.Join(folder, name));

    /// <summary>Writes three files for every switch, empty or not, so that none is left from an earlier plan.</summary>
    public void WriteTo(string folder)
    {
        for (int node = 0; node < _stems.Length; node++)
        {
            foreach ((string ending, IEnumerable<string> lines) in Parts(node))
            {
                // Meters are added one by one, by a tool that knows no comments.
                IEnumerable<string> all = ending == "flows" ? lines.Prepend(Heading(node)) : lines;
                AtomicFile.Write(Path.Join(folder, $"{_stems[node]}.{ending}"), stream =>
                {
                    using var text = new StreamWriter(stream, leaveOpen: true);
                    Write(text, all);
                });
            }
        }

        TableWriter.Write(Path.Join(folder, PortsFile), WritePorts);
    }

    /// <summary>Writes all the switches as one text.</summary>
    public void Print(TextWriter text)
    {
        for (int node = 0; node < _stems.Length; node++)
        {
            Write(text, Parts(node).SelectMany(part => part.Lines.Prepend($"# {part.Ending}")).Prepend(Heading(node)));
        }
    }

    private static void Write(TextWriter text, IEnumerable<string> lines)
    {
        foreach (string[] some in lines.Chunk(1000))
        {
            text.Write(string.Join('\n', some) + '\n');
        }
    }

    private (string Ending, IEnumerable<string> Lines)[] Parts(int node) =>
        [("meters", rules.Meters(node)), ("groups", rules.Groups(node)), ("flows", rules.Rules(node))];

    private string Heading(int node) =>
        Wording.OneLine($"# Switch {network.Nodes[node].Name}. Ports: {rules.Ports.Describe(node)}.");

    private void WritePorts(TableWriter table)
    {
        Array.ForEach(["switch", "file", "port", "peer", "link", "given"], table.Text);
        table.EndRow();
        foreach ((int node, SwitchPort port) in Enumerable.Range(0, _stems.Length)
            .SelectMany(node => rules.Ports.At(node).OrderBy(port => port.Number).Select(port => (node, port))))
        {
            table.Text(network.Nodes[node].Name);
            table.Text(_stems[node]);
            table.Number(port.Number);
            table.Text(rules.Ports.PeerOf(node, port)?.Name);
            table.Number(port.Link < 0 ? null : port.Link);
            table.Text(port.IsGiven ? "true" : "false");
            table.EndRow();
        }
    }
}
