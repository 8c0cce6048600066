namespace Weir.Formats;

/// <summary>The wide forms of letters and digits that East Asian keyboards type.</summary>
internal static class FullWidth
{
    public static char Narrow(char wide) => wide is >= '！' and <= '～' ? (char)(wide - '！' + '!') : wide;

    public static string Narrow(string text)
    {
        char[] narrow = text.ToCharArray();
        for (int at = 0; at < narrow.Length; at++)
        {
            narrow[at] = Narrow(narrow[at]);
        }

        return new string(narrow);
    }
}
