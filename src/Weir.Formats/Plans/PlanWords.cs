namespace Weir.Formats;

/// <summary>How a plan file spells objectives and statuses: as their names, in lower case.</summary>
internal static class PlanWords
{
    public static string Of(Enum value) => value.ToString().ToLowerInvariant();

    public static T? Parse<T>(string word)
        where T : struct, Enum =>
        word is [> '9', ..] && !word.Contains(',') && Enum.TryParse(word, ignoreCase: true, out T value) ? value : null;

    public static string Choices<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant();
}
