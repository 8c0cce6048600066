using Weir.Formats;

namespace Weir.Control;

/// <summary>An option of a job, named as the command's is.</summary>
/// <param name="Name">Its name, without the dashes in front.</param>
/// <param name="Takes">What it takes, in words.</param>
/// <param name="Allows">Whether some text is that.</param>
internal sealed record JobField(string Name, string Takes, Func<string, bool> Allows)
{
    public static JobField TimeLimit { get; } = new(
        "time-limit", $"a time of up to {ServerLimits.LongestSolve}s", text =>
            Settings.Seconds(text) is >= 0 and <= ServerLimits.LongestSolve);

    public static JobField Gap { get; } =
        new("gap", "a share below 100%, such as 0.1%", text => Settings.Share(text) is >= 0 and < 1);

    public bool IsFlag { get; private init; }

    public static JobField Flag(string name) =>
        new(name, "true or false", text => text is "true" or "false") { IsFlag = true };

    public static JobField Whole(string name, int least = 0) =>
        new(name, $"a whole number from {least}", text => int.TryParse(text, null, out int number) && number >= least);

    public static JobField Share(string name) =>
        new(name, "a number such as 2, 0.8 or 80%", text => Settings.Share(text) is >= 0 and <= Limits.Largest);

    public static JobField Rates(string name, int most = 1) => new(
        name, most == 1 ? "a rate such as 10G" : "rates such as 10G,25G",
        text => text.Split(',') is var parts && parts.Length <= most
            && parts.All(part => Settings.Rate(part) is >= 0 and <= Limits.Largest));

    public static JobField Choice(string name, params string[] words) =>
        new(name, $"one of {string.Join(", ", words)}", words.Contains);

    /// <summary>Text that only the command can judge.</summary>
    public static JobField Text(string name, string takes) =>
        new(name, takes, text => text.Length is > 0 and <= 200 && !text.Any(char.IsControl));
}
