namespace Weir.Tests;

/// <summary>Public networks and traffic, from the folder that WEIR_DATA names.</summary>
internal static class PublicData
{
    /// <summary>The full path of a data file. Skips the test when there is no data folder.</summary>
    public static string File(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("WEIR_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "WEIR_DATA does not name the folder of public data.");
        return Path.GetFullPath(Path.Combine(folder, relativePath));
    }
}
