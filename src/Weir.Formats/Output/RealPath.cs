namespace Weir.Formats;

/// <summary>Where a path leads once its symbolic links are followed.</summary>
internal static class RealPath
{
    public static string Of(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not string folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Join(Of(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : Of(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>Whether the path names a device or an open descriptor, such as /dev/null or /dev/stdout.</summary>
    public static bool IsDevice(string path)
    {
        string full = Path.GetFullPath(path);
        return full.StartsWith(@"\\.\", StringComparison.Ordinal) || full.StartsWith("/proc/", StringComparison.Ordinal)
            || Path.GetDirectoryName(full) is "/dev" or "/dev/fd" or "/dev/pts";
    }

    /// <summary>Whether writing one would replace the other.</summary>
    public static bool AreSameFile(string one, string other) => !IsDevice(one) && !IsDevice(other) && string.Equals(
        Of(one), Of(other), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
}
