namespace Weir.Checking;

/// <summary>Checks that a plan is about these inputs at all: the same links and demands, in the same order.</summary>
internal static class InputMatch
{
    public static bool Holds(Network network, Demand[] demands, Plan plan, Faults faults)
    {
        bool sameLinks = SameLinks(network, plan.Links, plan.HalfDuplex, faults);
        return SameDemands(network, demands, plan, faults) && sameLinks;
    }

    public static bool SameLinks(Network network, IReadOnlyList<PlannedLink> links, bool halfDuplex, Faults faults)
    {
        if (halfDuplex && !network.HalfDuplex)
        {
            faults.Add($"The plan is for half-duplex circuits, but the network is full duplex.");
        }

        if (links.Count != network.Links.Count)
        {
            faults.Add($"The plan has {links.Count} links, but the network has {network.Links.Count}.");
            return false;
        }

        bool same = true;
        for (int position = 0; position < links.Count; position++)
        {
            PlannedLink stated = links[position];
            Link link = network.Links[position];
            (string source, string target) = (network.Nodes[link.Source].Name, network.Nodes[link.Target].Name);
            if (stated.Source != source || stated.Target != target)
            {
                faults.Add($"{Names.Link(links, position)} is {source} → {target} in the network.");
                same = false;
            }
            else if (!Faults.Agree(stated.Capacity, network.CapacityOf(position)))
            {
                (string name, double capacity) = (Names.Link(links, position), network.CapacityOf(position));
                faults.Add($"{name} has capacity {stated.Capacity} in the plan, but {capacity} in the network.");
            }
        }

        return same;
    }

    private static bool SameDemands(Network network, Demand[] demands, Plan plan, Faults faults)
    {
        if (plan.Demands.Count != demands.Length)
        {
            faults.Add($"The plan has {plan.Demands.Count} demands, but the input has {demands.Length}.");
            return false;
        }

        bool same = true;
        for (int position = 0; position < demands.Length; position++)
        {
            PlannedDemand stated = plan.Table[position];
            Demand demand = demands[position];
            (string source, string target) = (network.Nodes[demand.Source].Name, network.Nodes[demand.Target].Name);
            if (stated.Source != source || stated.Target != target)
            {
                faults.Add($"{Names.Demand(plan, position)} is {source} → {target} in the input.");
                same = false;
            }
            else if (!Faults.Agree(stated.Offered, demand.Rate))
            {
                string name = Names.Demand(plan, position);
                faults.Add($"{name} offers {stated.Offered} in the plan, but {demand.Rate} in the input.");
            }
        }

        return same;
    }
}
