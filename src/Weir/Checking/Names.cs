namespace Weir.Checking;

/// <summary>How a fault refers to a part of the plan.</summary>
internal static class Names
{
    public static string Link(Plan plan, int position) => Link(plan.Links, position);

    public static string Link(IReadOnlyList<PlannedLink> links, int position) =>
        $"Link {position} ({links[position].Source} → {links[position].Target})";

    public static string Demand(Plan plan, int position) =>
        $"Demand {plan.Table[position].Name} ({plan.Table[position].Source} → {plan.Table[position].Target})";
}
