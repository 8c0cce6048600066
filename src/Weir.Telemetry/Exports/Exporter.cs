namespace Weir.Telemetry;

/// <summary>Where an export came from. Raw messages do not say, and count as one exporter's.</summary>
internal readonly record struct Exporter(Address Address, int Port);
