using System.Text.Json;

namespace Weir.Formats;

/// <summary>Reads and writes a schedule as JSON, with one link, transfer or phase on each line.</summary>
public static class ScheduleFile
{
    /// <summary>Reads a schedule, plain or gzipped, without judging it: a wrong one loads, for the checker.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not shaped like a schedule.</exception>
    public static Schedule Read(string path) => StoredResult.Read<Schedule>(path);

    /// <summary>Writes a schedule, gzipped if the path ends in <c>.gz</c>.</summary>
    /// <exception cref="IOException">The file cannot be written. Any earlier file is left as it was.</exception>
    public static void Write(string path, Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        AtomicFile.Write(path, stream =>
        {
            using var json = new JsonLines(stream);
            WriteFigures(json, schedule);
            ResultLists.WriteLinks(json, schedule.Links, withPrices: true);
            json.List("transfers", schedule.Transfers.Count, (item, at) => Write(item, schedule.Transfers[at]));
            json.List("phases", schedule.Phases.Count, (item, at) => Write(item, schedule.Phases[at]));
            json.List("windows", schedule.Windows.Count, (item, at) =>
            {
                item.WriteNumber("start"u8, schedule.Windows[at].Start);
                ResultLists.WritePrices(item, schedule.Windows[at].Prices);
            });
            json.End();
        });
    }

    /// <summary>Writes the schedule without its lists.</summary>
    internal static void WriteSummary(Stream stream, Schedule schedule)
    {
        using var json = new JsonLines(stream);
        WriteFigures(json, schedule);
        json.End();
    }

    private static void WriteFigures(JsonLines json, Schedule schedule)
    {
        json.Number("format", PlanFile.Format);
        json.Field("status").WriteStringValue(PlanWords.Of(schedule.Status));
        json.Number("value", schedule.Value ?? double.NaN);
        json.Number("bound", schedule.Bound);
        json.Number("gap", schedule.Gap ?? double.NaN);
        json.Number("solveSeconds", schedule.SolveSeconds);
        json.NumberIfAny("targetGap", schedule.TargetGap);
        json.NumberIfAny("priceBound", schedule.PriceBound);
        json.Number("phaseCount", schedule.Phases.Count);
        json.Numbers("units", schedule.Units);
        json.TextIfAny("start", schedule.Start);
        json.FlagIfSet("oneToOne", schedule.OneToOne);
        json.FlagIfSet("halfDuplex", schedule.HalfDuplex);
        if (schedule.Conflict is Conflict conflict)
        {
            json.Open("conflict");
            json.Texts("transfers", conflict.Transfers);
            json.Numbers("links", conflict.Links.Select(link => (double)link));
            json.Number("extension", conflict.Extension ?? double.NaN);
            json.Number("extensionBound", conflict.ExtensionBound);
            json.End();
        }
    }

    private static void Write(Utf8JsonWriter json, ScheduledTransfer transfer)
    {
        json.WriteString("name"u8, transfer.Name);
        json.WriteString("source"u8, transfer.Source);
        json.WriteStartArray("targets"u8);
        transfer.Targets.ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
        json.WriteNumber("size"u8, transfer.Size);
        foreach ((string field, double? time) in
            new[] { ("release", (double?)transfer.Release), ("deadline", transfer.Deadline), ("end", transfer.End) })
        {
            if (time is double seconds)
            {
                json.WriteNumber(field, seconds);
            }
        }
    }

    private static void Write(Utf8JsonWriter json, Phase phase)
    {
        json.WriteNumber("start"u8, phase.Start);
        json.WriteNumber("end"u8, phase.End);
        json.WriteStartArray("transfers"u8);
        foreach (PhaseTransfer sender in phase.Transfers)
        {
            json.WriteStartObject();
            json.WriteString("name"u8, sender.Name);
            json.WriteNumber("rate"u8, sender.Rate);
            json.WriteStartArray("paths"u8);
            foreach (PlannedPath path in sender.Paths)
            {
                ResultLists.WritePath(json, [.. path.Links], path.Rate);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
