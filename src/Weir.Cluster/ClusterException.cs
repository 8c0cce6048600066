namespace Weir.Cluster;

/// <summary>The cluster cannot be reached or joined. The message names the address that was tried.</summary>
internal sealed class ClusterException(string message) : Exception(message);
