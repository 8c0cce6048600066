namespace Weir.Formats;

/// <summary>The errors for a good file that was given in the wrong place.</summary>
internal static class ArgumentOrder
{
    public const string Reminder = "The network comes first, then the demands.";

    public static InputException DemandsForNetwork(string place) =>
        new($"{place}: this holds demands, not a network. {Reminder}");

    public static InputException NetworkForDemands(string place) =>
        new($"{place}: this holds a network and no demands. {Reminder}");
}
