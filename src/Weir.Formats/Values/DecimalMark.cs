namespace Weir.Formats;

/// <summary>What a numeral shows of its writer's decimal mark.</summary>
internal enum DecimalMark
{
    /// <summary>Nothing: it is a run of digits.</summary>
    None,

    /// <summary>As in 2.5, 1,000.5 and 1,000,000.</summary>
    Point,

    /// <summary>As in 2,5, 1.000,5 and 1.000.000.</summary>
    Comma,

    /// <summary>As in 1,250 and 1.250, which are each either a little over one or over a thousand.</summary>
    Ambiguous,
}
