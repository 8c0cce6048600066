using System.Net;
using System.Net.Sockets;

namespace Weir.Formats;

/// <summary>Reads the addresses and MPLS labels that routers' configurations need.</summary>
internal static class RoutingData
{
    private const int FirstLabel = 16;
    private const int LastLabel = (1 << 20) - 1;

    public static IPAddress? Address(Entry entry) => entry.Has(Fields.Address) ? ParseAddress(entry) : null;

    public static int? Label(Entry entry, Field field) => !entry.Has(field) ? null
        : entry.RequiredNumber(field) is double label and >= FirstLabel and <= LastLabel
            && double.IsInteger(label) ? (int)label
        : throw entry.Fault(field, $"the {field.Name} must be an MPLS label: a whole number from 16 to 1048575.");

    /// <summary>
    /// The framework also takes forms such as 10.1 and 010.0.0.1, which here are more likely mistakes.
    /// </summary>
    private static IPAddress ParseAddress(Entry entry)
    {
        string text = entry.Name(Fields.Address)!, host = text.Split('/')[0];
        return IPAddress.TryParse(host, out IPAddress? address) && !host.Contains('%')
            && (address.AddressFamily == AddressFamily.InterNetworkV6 || address.ToString() == host)
            ? address
            : throw entry.Fault(Fields.Address, $"{Wording.Quote(text)} is not an IP address such as 10.0.0.1.");
    }
}
