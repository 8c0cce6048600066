namespace Weir.Formats;

/// <summary>Where a file puts a node: degrees east and north, or just a place in a drawing.</summary>
internal sealed record Point(double X, double Y)
{
    public static Point? Parse(ReadOnlySpan<char> x, ReadOnlySpan<char> y) =>
        Numeral.TryParsePlain(x, out double east) && Numeral.TryParsePlain(y, out double north)
            ? new Point(east, north)
            : null;
}
