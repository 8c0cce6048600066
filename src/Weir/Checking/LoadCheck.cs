namespace Weir.Checking;

/// <summary>Compares the traffic of a plan's paths with its stated loads, and with what each link may carry.</summary>
internal static class LoadCheck
{
    /// <summary>Returns the utilisation of each link.</summary>
    public static double[] Run(Network network, Plan plan, double[] traffic, Faults faults)
    {
        double[] utilisations = new double[traffic.Length];
        for (int link = 0; link < traffic.Length; link++)
        {
            double capacity = network.CapacityOf(link);
            double own = traffic[link], background = network.Links[link].Background;
            CheckStated(plan, link, capacity > 0 ? own + background : 0, faults);
            if (capacity == 0)
            {
                continue;
            }

            if (network.SharerOf(link) is int other and >= 0)
            {
                (own, background) = (own + traffic[other], background + network.Links[other].Background);
            }

            utilisations[link] = (own + background) / capacity;
            if (plan.Links[link].Utilisation is double stated and not 0 && !Faults.Agree(stated, utilisations[link]))
            {
                faults.Add($"{Names.Link(plan, link)} states the utilisation {stated}, but has {utilisations[link]}.");
            }

            CheckLimit(plan, link, own, background, capacity, faults);
        }

        return utilisations;
    }

    private static void CheckStated(Plan plan, int link, double load, Faults faults)
    {
        if (!Faults.Agree(plan.Links[link].Load, load))
        {
            faults.Add($"{Names.Link(plan, link)} states the load {plan.Links[link].Load}, but carries {load}.");
        }
    }

    /// <summary>
    /// A balance plan carries everything even if it does not fit, so its limit is the peak that it states. Any
    /// other plan must fit, though it is not to blame for background load that alone does not.
    /// </summary>
    private static void CheckLimit(
        Plan plan, int link, double traffic, double background, double capacity, Faults faults)
    {
        double load = traffic + background;
        if (plan.Objective == Objective.Balance && !Faults.AtMost(load / capacity, plan.Value))
        {
            faults.Add($"{Names.Link(plan, link)} is overloaded: {load / capacity} is above the peak of {plan.Value}.");
        }
        else if (plan.Objective != Objective.Balance && traffic > 0 && !Faults.AtMost(load, capacity))
        {
            faults.Add($"{Names.Link(plan, link)} is overloaded: it carries {load}, and its capacity is {capacity}.");
        }
    }
}
