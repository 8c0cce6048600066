using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary>The options with which a command writes a network, and the writing itself.</summary>
internal sealed class NetworkOutput
{
    private readonly ValueOption _output = new(
        "--output", "FILE", "A links table (.csv or .tsv) or node-link JSON (.json). Add .gz to compress.", "-o")
    {
        Required = true,
    };

    private readonly ValueOption _nodes = new("--nodes-output", "FILE", "A table of the nodes and their coordinates.");

    public void AddTo(Command command)
    {
        command.Add(_output);
        command.Add(_nodes);
    }

    public bool IsJson(ParseResult parsed) => OutputName.IsJson(_output.Text(parsed)!);

    /// <summary>Checks these outputs and a table of the command's own against each other and its inputs.</summary>
    public void Check(ParseResult parsed, string? otherTable, string?[] inputs)
    {
        Outputs.CheckEnding(_output.Text(parsed), jsonAllowed: true);
        Outputs.CheckEnding(_nodes.Text(parsed), jsonAllowed: false);
        Outputs.CheckEnding(otherTable, jsonAllowed: false);
        Outputs.Check([_output.Text(parsed), _nodes.Text(parsed), otherTable], inputs);
    }

    /// <summary>Writes the network, with any demands that are to go inside its JSON.</summary>
    public void Write(ParseResult parsed, Terminal terminal, Network network, Demand[]? demands)
    {
        string path = _output.Text(parsed)!;
        string nodes = Wording.Count(network.Nodes.Count, "node"), links = Wording.Count(network.Links.Count, "link");
        if (demands is null)
        {
            NetworkFile.Write(path, network);
            Outputs.Report(terminal, $"{nodes} and {links}", path);
        }
        else
        {
            NodeLinkWriter.Write(path, network, demands);
            Outputs.Report(terminal, $"{nodes}, {links} and {Wording.Count(demands.Length, "demand")}", path);
        }

        if (_nodes.Text(parsed) is string nodesPath)
        {
            NetworkFile.WriteNodes(nodesPath, network);
            Outputs.Report(terminal, nodes, nodesPath);
        }
        else if (!IsJson(parsed) && LinkTableWriter.LosesNodeData(network))
        {
            terminal.Note("a links table holds no coordinates or lone nodes. Keep them with --nodes-output FILE.");
        }

        if (network.HalfDuplex && !IsJson(parsed))
        {
            terminal.Note("a links table does not record half duplex. Give --half-duplex whenever it is read.");
        }
    }
}
