using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Weir.Formats;

/// <summary>IP addresses and prefixes as text.</summary>
internal static class Addresses
{
    /// <summary>
    /// The framework also takes forms such as 10.1 and 010.0.0.1, which here are more likely mistakes.
    /// </summary>
    public static IPAddress? Parse(string text) =>
        IPAddress.TryParse(text, out IPAddress? address) && !text.AsSpan().ContainsAny("%[")
            && (address.AddressFamily == AddressFamily.InterNetworkV6 || address.ToString() == text)
            ? address
            : null;

    /// <summary>A prefix, or one address. Null stands for any address.</summary>
    /// <exception cref="FormatException">
    /// It is neither. The message is the end of a sentence about the text.
    /// </exception>
    public static IPNetwork? ParsePrefix(string text)
    {
        if (text.ToUpperInvariant() is "*" or "ANY")
        {
            return null;
        }

        string[] parts = FullWidth.Narrow(text).Split('/', StringSplitOptions.TrimEntries);
        IPAddress? address = parts.Length <= 2 ? Parse(parts[0]) : null;
        int bits = address?.AddressFamily == AddressFamily.InterNetwork ? 32 : 128, length = bits;
        if (address is null
            || (parts.Length == 2 && !int.TryParse(
                parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out length))
            || length > bits)
        {
            throw new FormatException("is not a prefix such as 10.1.0.0/16 or 2001:db8::/32.");
        }

        byte[] bytes = address.GetAddressBytes();
        for (int bit = length; bit < bits; bit++)
        {
            bytes[bit / 8] &= (byte)~(0x80 >> (bit % 8));
        }

        var prefix = new IPNetwork(new IPAddress(bytes), length);
        return prefix.BaseAddress.Equals(address)
            ? prefix
            : throw new FormatException($"has bits beyond its length. Write {prefix}, or {address} for one address.");
    }
}
