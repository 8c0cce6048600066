namespace Weir.Formats;

/// <summary>What a field holds, which decides the units that it may carry.</summary>
internal enum Quantity
{
    Text,

    /// <summary>A number without a unit.</summary>
    Plain,

    /// <summary>Held in Mb/s.</summary>
    Rate,

    /// <summary>Held in milliseconds.</summary>
    Delay,

    /// <summary>Held in Mb.</summary>
    Size,

    /// <summary>Held in seconds.</summary>
    Time,

    /// <summary>Held in degrees.</summary>
    Angle,
}
