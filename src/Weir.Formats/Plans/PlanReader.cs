using System.IO.Compression;
using System.Text;

namespace Weir.Formats;

/// <summary>Reads a plan in one pass. It checks the file's shape, and never that the plan is right.</summary>
internal sealed class PlanReader(string path)
{
    private Objective? _objective;
    private PlanStatus _status = PlanStatus.Feasible;
    private double? _value;
    private double? _bound;
    private double? _gap;
    private double? _targetGap;
    private double? _priceBound;
    private double? _maxPaths;
    private double? _maxHops;
    private int? _tableSize;
    private double? _fractional;
    private double? _solveSeconds;
    private bool _halfDuplex;
    private bool _simulated;
    private PlannedLink[]? _links;
    private DemandTable? _demands;
    private PlannedNode[] _nodes = [];
    private FairLevel[] _levels = [];

    public static Plan Read(string path)
    {
        using FileStream file = FileBytes.Open(path);
        try
        {
            using Stream utf8 = Decode(file);
            var json = new JsonCursor(utf8, path);
            return json.LooksLikeObject
                ? new PlanReader(path).Read(ref json)
                : throw new InputException($"{path}: this is not a plan, which is the JSON that weir plan -o writes.");
        }
        catch (Exception error) when (JsonFault.Is(error))
        {
            throw JsonFault.Of(path, error);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw FileBytes.Unreadable(path, error);
        }
    }

    /// <summary>Undoes gzip, or the UTF-16 that a redirection in PowerShell writes.</summary>
    private static Stream Decode(Stream file)
    {
        byte[] start = new byte[8];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        var whole = new RewoundStream(start, file);
        Encoding? wide = TextDecoding.WideEncoding(start);
        return FileBytes.IsGzip(start) ? new GZipStream(whole, CompressionMode.Decompress)
            : wide is not null ? Encoding.CreateTranscodingStream(whole, wide, Encoding.UTF8)
            : whole;
    }

    private Plan Read(ref JsonCursor json)
    {
        json.EnterObject();
        while (json.NextField())
        {
            ReadField(ref json);
        }

        json.Finish();
        if (_simulated && _objective is null)
        {
            throw new InputException($"{path}: this is a simulation, not a plan. Write a plan with weir plan -o.");
        }

        Objective objective = _objective ?? throw Lacks("objective");
        double value = Figure(_value, "value"), bound = Figure(_bound, "bound");
        return new Plan(_links ?? throw Lacks("links"), _demands ?? throw Lacks("demands"))
        {
            Objective = objective,
            Status = _status,
            Value = value,
            Bound = bound,
            Gap = _gap ?? (value == bound ? 0 : Math.Abs(value - bound) / Math.Max(Math.Abs(value), Math.Abs(bound))),
            TargetGap = _targetGap,
            PriceBound = _priceBound,
            MaxPaths = (int?)_maxPaths,
            MaxHops = (int?)_maxHops,
            TableSize = _tableSize,
            Fractional = _fractional,
            Nodes = _nodes.AsReadOnly(),
            Levels = _levels.AsReadOnly(),
            HalfDuplex = _halfDuplex,
            SolveSeconds = _solveSeconds ?? 0,
        };
    }

    private void ReadField(ref JsonCursor json)
    {
        switch (json.CurrentText())
        {
            case "format": CheckFormat(ref json); break;
            case "objective": _objective = Word<Objective>(ref json, "objective"); break;
            case "status": _status = Word<PlanStatus>(ref json, "status") ?? _status; break;
            case "value": _value = json.Number(); break;
            case "bound": _bound = json.Number(); break;
            case "gap": _gap = json.Number(); break;
            case "targetGap": _targetGap = json.Number(); break;
            case "priceBound": _priceBound = json.Number(); break;
            case "maxPaths": _maxPaths = json.Number(); break;
            case "maxHops": _maxHops = json.Number(); break;
            case "tableSize": _tableSize = PlannedNodeReader.Entries(ref json, "tableSize"); break;
            case "fractional": _fractional = json.Number(); break;
            case "solveSeconds": _solveSeconds = json.Number(); break;
            case "halfDuplex": _halfDuplex = json.Flag(); break;
            case "links": _links = json.EnterList() ? PlannedLinkReader.ReadAll(ref json) : null; break;
            case "demands": _demands = json.EnterList() ? PlannedDemandReader.ReadAll(ref json) : null; break;
            case "nodes": _nodes = json.EnterList() ? PlannedNodeReader.ReadAll(ref json) : []; break;
            case "levels": _levels = json.EnterList() ? FairLevelReader.ReadAll(ref json) : []; break;
            case "routing": _simulated = true; json.SkipValue(); break;
            default: json.SkipValue(); break;
        }
    }

    private static void CheckFormat(ref JsonCursor json)
    {
        if (json.Number() is double format and > PlanFile.Format)
        {
            throw json.Fault($"the plan has format {format}, which is newer than this Weir reads. Update Weir.");
        }
    }

    private static T? Word<T>(ref JsonCursor json, string field)
        where T : struct, Enum =>
        json.Text() is not string word ? null : PlanWords.Parse<T>(word)
            ?? throw json.Fault($"the {field} {Wording.Quote(word)} is not one of {PlanWords.Choices<T>()}.");

    /// <summary>Only where no plan exists may there be no value or bound.</summary>
    private double Figure(double? figure, string field) =>
        figure ?? (_status == PlanStatus.Infeasible ? double.NaN : throw Lacks(field));

    private InputException Lacks(string field) => new(
        $"{path}: this is not a whole plan, as it has no \"{field}\". "
        + (field is "links" or "demands" ? "Write it with -o, not --json." : "Write one with weir plan -o."));
}
