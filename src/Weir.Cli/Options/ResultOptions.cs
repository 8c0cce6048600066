using System.CommandLine;
using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>-o</c> and <c>--json</c>: where a command's result goes, and in what form.</summary>
internal sealed class ResultOptions(string outputDescription)
{
    private readonly ValueOption _output = new("--output", "FILE", outputDescription, "-o");
    private readonly Flag _json = new("--json", "Print the figures as JSON, instead of a summary.");

    public void AddTo(Command command)
    {
        command.Add(_output);
        command.Add(_json);
    }

    /// <summary>Refuses an output that could not be written, before any time is spent on the result.</summary>
    public void Check(ParseResult parsed, string?[] inputs, params string?[] otherOutputs)
    {
        Outputs.CheckJsonEnding(_output.Text(parsed));
        Outputs.Check([_output.Text(parsed), .. otherOutputs], inputs);
    }

    /// <summary>Prints the readers' notes, but for the one that a summary will hold.</summary>
    public void PrintNotes(ParseResult parsed, Terminal terminal, Inputs inputs)
    {
        foreach (string note in inputs.Notes)
        {
            if (IsJson(parsed) || note != inputs.InterfaceListNote)
            {
                terminal.Note(note);
            }
        }
    }

    /// <summary>Writes the file if one was asked for, and then prints the JSON or the summary.</summary>
    public void Deliver(
        ParseResult parsed,
        Terminal terminal,
        Action<string> writeFile,
        Action<Stream> writeJson,
        Action<Page> summarise)
    {
        string? output = _output.Text(parsed);
        if (output is not null)
        {
            writeFile(output);
        }

        if (IsJson(parsed))
        {
            terminal.Print(writeJson);
            return;
        }

        // A device may be standard output itself, where a summary would spoil the JSON.
        bool aside = output is not null && output != "/dev/null" && RealPath.IsDevice(output);
        var page = new Page(aside ? terminal.ErrorIsInteractive : terminal.OutIsInteractive);
        summarise(page);
        if (output is not null)
        {
            page.Paragraph($"Wrote {output}.");
        }

        page.PrintTo(aside ? terminal.Error : terminal.Out);
    }

    public bool IsJson(ParseResult parsed) => _json.IsSet(parsed);
}
