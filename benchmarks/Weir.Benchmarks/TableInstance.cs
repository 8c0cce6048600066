using Weir.Formats;

namespace Weir.Benchmarks;

/// <summary>One of the three networks of Cohen, Lewin-Eytan, Naor and Raz, with 200,000 demands, as files.</summary>
internal sealed class TableInstance : IDisposable
{
    private const int DemandCount = 200_000;
    private const double Capacity = 10_000;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("weir-");

    /// <param name="network">The network.</param>
    /// <param name="hosts">Demands run between this many nodes, counted from the first.</param>
    private TableInstance(Network network, int hosts)
    {
        var random = new Random(1);
        Demand From(int source) => new(source, (source + random.Next(1, hosts)) % hosts, 1 - random.NextDouble());
        Demand[] drawn = [.. Enumerable.Range(0, DemandCount).Select(_ => From(random.Next(hosts)))];

        // The paper scales its demands to the most that the links can carry.
        double peak = Planner.Solve(network, drawn, new PlanOptions()).Value;
        NetworkFile.Write(Files[0], network);
        DemandFile.Write(Files[1], network, Array.ConvertAll(drawn, own => own with { Rate = own.Rate / peak }));

        // A file numbers the nodes in its own order.
        Network = NetworkFile.Read(Files[0]);
        Demands = DemandFile.Read(Files[1], Network);
    }

    public Network Network { get; }

    public IReadOnlyList<Demand> Demands { get; }

    /// <summary>The network's file and the demands'.</summary>
    public string[] Files => [Path.Join(_folder.FullName, "links.csv"), Path.Join(_folder.FullName, "demands.csv")];

    public static TableInstance BarabasiAlbert() => new(Topologies.BarabasiAlbert(1000, 2, [Capacity], seed: 1), 1000);

    public static TableInstance BCube() => new(Topologies.BCube(30, 1, [Capacity], seed: 1), 30 * 30);

    /// <summary>Every node of the paper's mesh has four neighbours, so its edges wrap round.</summary>
    public static TableInstance Mesh()
    {
        const int Racks = 12, Boxes = 40;
        static string Name(int rack, int box) => $"r{rack % Racks}b{box % Boxes}";
        var mesh = new NetworkBuilder();
        for (int node = 0; node < Racks * Boxes; node++)
        {
            (int rack, int box) = Math.DivRem(node, Boxes);
            mesh.AddCircuit(Name(rack, box), Name(rack + 1, box), Capacity)
                .AddCircuit(Name(rack, box), Name(rack, box + 1), Capacity);
        }

        return new TableInstance(mesh.Build(), Racks * Boxes);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
