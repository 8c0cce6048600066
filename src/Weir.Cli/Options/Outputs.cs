using Weir.Formats;

namespace Weir.Cli;

/// <summary>Checks the files that a command will write, before it spends time on their content.</summary>
internal static class Outputs
{
    /// <summary>Refuses an output that cannot be written, is also an input, or is named twice.</summary>
    public static void Check(string?[] outputs, string?[] inputs)
    {
        for (int at = 0; at < outputs.Length; at++)
        {
            if (outputs[at] is not string output)
            {
                continue;
            }

            AtomicFile.CheckWritable(output);
            if (IsAmong(output, inputs))
            {
                throw new UsageException($"{output} is also an input, and would be overwritten. Name another output.");
            }

            if (IsAmong(output, outputs[..at]))
            {
                throw new UsageException($"{output} is named for two outputs. Give each a file of its own.");
            }
        }
    }

    /// <summary>Makes a folder for outputs if there is none, and refuses any that would replace an input.</summary>
    public static void MakeFolder(string folder, IEnumerable<string> outputs, string?[] inputs)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException(
                $"{folder}: this output is a folder, which cannot be made. "
                + (File.Exists(folder) ? "A file has that name." : error.Message));
        }

        foreach (string output in outputs)
        {
            Check([output], inputs);
        }
    }

    /// <summary>Refuses a name that promises a format other than the one that would be written.</summary>
    public static void CheckEnding(string? output, bool jsonAllowed)
    {
        string ending = OutputName.EndingOf(output ?? "");
        if (ending is ".xlsx" or ".xls" or ".ods" or ".xml" or ".graphml" or ".gml" or ".graph" or ".demands"
            || (ending == ".json" && !jsonAllowed))
        {
            string endings = jsonAllowed ? ".csv, .tsv or .json" : ".csv or .tsv";
            throw new UsageException($"{output}: this output cannot be a {ending} file. End its name in {endings}.");
        }
    }

    /// <summary>Refuses a name that promises a table or a page, for an output that is always JSON.</summary>
    public static void CheckJsonEnding(string? output)
    {
        string ending = OutputName.EndingOf(output ?? "");
        if (ending is ".csv" or ".tsv" or ".xlsx" or ".xls" or ".xml" or ".html")
        {
            throw new UsageException($"{output}: this output is JSON, not a {ending} file. End its name in .json.");
        }
    }

    /// <summary>
    /// Refuses a name that a browser would not open as a page, which also keeps a page off a table or a plan.
    /// </summary>
    public static void CheckPageEnding(string? output)
    {
        if (output is not null && OutputName.EndingOf(output) is not (".html" or ".htm") && !RealPath.IsDevice(output))
        {
            throw new UsageException($"{output}: a report is a page. End its name in .html.");
        }
    }

    /// <summary>Says what was written. That goes to standard error if the file itself may be standard output.</summary>
    public static void Report(Terminal terminal, string what, string output) =>
        (RealPath.IsDevice(output) ? terminal.Error : terminal.Out).WriteLine($"Wrote {what} to {output}.");

    private static bool IsAmong(string path, string?[] others) =>
        Array.Exists(others, other => !string.IsNullOrEmpty(other) && RealPath.AreSameFile(path, other));
}
