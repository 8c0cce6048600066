using System.CommandLine;

namespace Weir.Cli;

/// <summary><c>weir generate</c>: the kinds of network and traffic that can be made, and their options.</summary>
internal static class GenerateCommand
{
    public static Command Build() => new("generate", "Make a synthetic network or its traffic.")
    {
        BarabasiAlbert(),
        Waxman(),
        Mesh(),
        BCube(),
        new GenerateGravityCommand(),
        new GenerateFlowsCommand(),
        new GenerateCaptureCommand(),
    };

    private static GenerateNetworkCommand BarabasiAlbert()
    {
        ValueOption nodes = NodeCount();
        var attachments = new ValueOption("--attachments", "M", "The circuits that each new node brings. Default: 2.");
        return new("ba", "A Barabási–Albert network, which has a few large hubs.", [nodes, attachments])
        {
            Example = "--nodes 100 --capacity 10G,40G,100G --seed 7 -o links.csv",
            Generate = (parsed, capacities, seed) => Topologies.BarabasiAlbert(
                nodes.Integer(parsed)!.Value, attachments.Integer(parsed) ?? 2, capacities, seed),
        };
    }

    private static GenerateNetworkCommand Waxman()
    {
        ValueOption nodes = NodeCount();
        var alpha = new ValueOption("--alpha", "A", "A circuit's reach, as a share of the diagonal. Default: 0.15.");
        var beta = new ValueOption("--beta", "B", "The chance of a circuit at no distance. Default: 0.4.");
        return new("waxman", "A connected Waxman network, which favours short circuits.", [nodes, alpha, beta])
        {
            Example = "--nodes 50 --seed 7 -o links.csv --nodes-output nodes.csv",
            Generate = (parsed, capacities, seed) => Topologies.Waxman(
                nodes.Integer(parsed)!.Value,
                alpha.Number(parsed) ?? 0.15,
                beta.Number(parsed) ?? 0.4,
                capacities,
                seed),
        };
    }

    private static GenerateNetworkCommand Mesh()
    {
        var rows = new ValueOption("--rows", "R", "The number of rows.") { Required = true };
        var columns = new ValueOption("--columns", "C", "The number of columns. Default: as many as rows.");
        return new("mesh", "A rectangular grid.", [rows, columns])
        {
            Example = "--rows 4 --columns 6 --capacity 1G -o mesh.json",
            Generate = (parsed, capacities, seed) => Topologies.Mesh(
                rows.Integer(parsed)!.Value, columns.Integer(parsed) ?? rows.Integer(parsed)!.Value, capacities, seed),
        };
    }

    private static GenerateNetworkCommand BCube()
    {
        var ports = new ValueOption("--ports", "N", "The ports of each switch. Default: 4.");
        var level = new ValueOption("--level", "K", "The highest level of switches, counted from zero. Default: 1.");
        return new("bcube", "The data-centre network BCube(N, K), of N^(K+1) servers.", [ports, level])
        {
            Example = "--ports 4 --level 1 --capacity 25G -o links.csv",
            Generate = (parsed, capacities, seed) => Topologies.BCube(
                ports.Integer(parsed) ?? 4, level.Integer(parsed) ?? 1, capacities, seed),
        };
    }

    private static ValueOption NodeCount() => new("--nodes", "N", "The number of nodes.") { Required = true };
}
