namespace Weir.Formats;

/// <summary>
/// Values as they are typed on a command line, in a config or in a request. Each is NaN if it is none. The point is the
/// decimal mark, since a comma could mean either thing.
/// </summary>
internal static class Settings
{
    /// <summary>In Mb/s, from text such as 2500, 10G or 2.5Gbps.</summary>
    public static double Rate(string text)
    {
        var numeral = new Numeral(text);
        double unit = numeral.Unit.IsEmpty ? 1 : Units.SizeOf(numeral.Unit, Quantity.Rate);
        return unit > 0 ? Units.Convert(PlainValue(numeral), unit) : double.NaN;
    }

    /// <summary>From text such as 30s, 500ms, 2m or a number.</summary>
    public static double Seconds(string text)
    {
        var numeral = new Numeral(text);
        double unit = numeral.Unit.IsEmpty ? 1 : Units.SizeOf(numeral.Unit, Quantity.Time);
        return unit > 0 ? PlainValue(numeral) * unit : double.NaN;
    }

    /// <summary>From text such as 80% or 0.8.</summary>
    public static double Share(string text)
    {
        var numeral = new Numeral(text);
        return PlainValue(numeral) / numeral.Unit switch { "" => 1, "%" => 100, _ => double.NaN };
    }

    private static double PlainValue(Numeral numeral) => numeral.HasComma
        ? double.NaN
        : numeral.ValueWith(DecimalMark.Point);
}
