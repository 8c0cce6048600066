using System.Text.Json;
using Weir.Flow;
using Weir.WhatIf;

namespace Weir.Formats;

/// <summary>Writes a sweep over scenarios, as JSON or as a table.</summary>
internal static class SweepFile
{
    public static void Write(Stream stream, SweepResult sweep, bool withLinks)
    {
        using var json = new JsonLines(stream);
        json.Number("format", PlanFile.Format);
        json.TextIfAny("routing", PlanWords.Of(sweep.Routing));
        json.TextIfAny("objective", sweep.Objective is Objective objective ? PlanWords.Of(objective) : null);
        json.Number("solveSeconds", sweep.SolveSeconds);
        Utf8JsonWriter baseline = json.Field("baseline");
        baseline.WriteStartObject();
        Write(baseline, sweep, sweep.Baseline);
        baseline.WriteEndObject();
        json.List("scenarios", sweep.Scenarios.Length, (item, rank) => Write(item, sweep, sweep.Scenarios[rank]));
        if (withLinks)
        {
            ResultLists.WriteLinks(json, sweep.Links, withPrices: false);
            json.List("worstCases", sweep.WorstCases.Length, (item, link) =>
            {
                WorstCase own = sweep.WorstCases[link];
                item.WriteNumber("link"u8, link);
                item.WriteNumber("utilisation"u8, own.Utilisation);
                WriteFailed(item, own.Scenario < 0 ? Failure.None : sweep.Scenarios[own.Scenario].Failure);
                if (own.Scenario >= 0)
                {
                    item.WriteNumber("scenario"u8, own.Scenario);
                }
            });
        }

        json.End();
    }

    public static void WriteTable(string path, SweepResult sweep) => TableWriter.Write(path, table =>
    {
        Array.ForEach(
            ["failed", "time", "growth", "peak", "lost", "unserved", "overloaded", "busiest_source", "busiest_target"],
            table.Text);
        table.EndRow();
        foreach ((Failure failure, string? time, double growth, Outcome own) in sweep.Scenarios)
        {
            PlannedLink? busiest = own.Busiest < 0 ? null : sweep.Links[own.Busiest];
            table.Text(string.Join(" + ", failure.Names));
            table.Text(time);
            Array.ForEach([growth, own.Peak, own.Lost, own.Unserved, own.Overloaded], cell => table.Number(cell));
            table.Text(busiest?.Source);
            table.Text(busiest?.Target);
            table.EndRow();
        }
    });

    private static void WriteFailed(Utf8JsonWriter json, Failure failure)
    {
        json.WriteStartArray("failed"u8);
        Array.ForEach(failure.Names, json.WriteStringValue);
        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, SweepResult sweep, Scenario scenario)
    {
        WriteFailed(json, scenario.Failure);
        if (scenario.Time is not null)
        {
            json.WriteString("time"u8, scenario.Time);
        }

        if (scenario.Growth != 1)
        {
            json.WriteNumber("growth"u8, scenario.Growth);
        }

        Write(json, sweep, scenario.Outcome);
        json.WriteStartArray("down"u8);
        Array.ForEach(scenario.Failure.Links, json.WriteNumberValue);
        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, SweepResult sweep, Outcome outcome)
    {
        json.WriteNumber("peak"u8, outcome.Peak);
        json.WriteNumber("lost"u8, outcome.Lost);
        if (outcome.Unserved > 0)
        {
            json.WriteNumber("unserved"u8, outcome.Unserved);
        }

        if (sweep.Objective is not null)
        {
            json.WriteNumber("value"u8, outcome.Value);
            json.WriteNumber("bound"u8, outcome.Bound);
            json.WriteNumber("gap"u8, Proof.Gap(outcome.Value, outcome.Bound));
        }

        json.WriteNumber("overloaded"u8, outcome.Overloaded);
        if (outcome.Busiest >= 0)
        {
            json.WriteNumber("busiest"u8, outcome.Busiest);
        }
    }
}
