namespace Weir.Formats;

/// <summary>Writes demands as a list, with columns for names and weights only if some demand needs them.</summary>
internal static class DemandTableWriter
{
    public static void Write(string path, Network network, IReadOnlyList<Demand> demands)
    {
        bool named = demands.Any(demand => demand.Name is not null);
        bool weighted = demands.Any(demand => demand.Weight != 1);
        Field?[] optional = [named ? Fields.DemandName : null, weighted ? Fields.Weight : null];
        TableWriter.Write(path, table =>
        {
            table.Header([Fields.Source, Fields.Target, Fields.Rate, .. optional.OfType<Field>()]);
            foreach (Demand demand in demands)
            {
                table.Text(network.Nodes[demand.Source].Name);
                table.Text(network.Nodes[demand.Target].Name);
                table.Number(demand.Rate);
                if (named)
                {
                    table.Text(demand.Name);
                }

                if (weighted)
                {
                    table.Number(demand.Weight);
                }

                table.EndRow();
            }
        });
    }
}
