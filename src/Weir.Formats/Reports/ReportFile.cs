using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace Weir.Formats;

/// <summary>
/// Writes a report as one HTML file. Users' text is only ever in its JSON, with markup escaped, and the page's policy
/// allows its own script and style and no request at all.
/// </summary>
internal static partial class ReportFile
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static void Write(string path, Report report) => AtomicFile.Write(path, stream =>
    {
        string[] halves = Shell("main.js", "connect-src 'none'").Split("{data}");
        stream.Write(Encoding.UTF8.GetBytes(halves[0]));
        JsonSerializer.Serialize(stream, report, Json);
        stream.Write(Encoding.UTF8.GetBytes(halves[1]));
    });

    /// <summary>The page that runs a module, with a place for its data.</summary>
    /// <param name="module">The module.</param>
    /// <param name="requests">The part of the policy that says where it may send requests.</param>
    public static string Shell(string module, string requests)
    {
        string style = Resource("report.css"), script = $"(() => {{\n\"use strict\";\n{Bundle(module, [])}}})();";
        string policy = $"default-src 'none'; img-src data:; style-src {HashOf(style)}; script-src {HashOf(script)}";
        return Resource("report.html").Replace("{policy}", $"{policy}; {requests}").Replace("{style}", style)
            .Replace("{script}", script);
    }

    /// <summary>The JSON in a page that was written here.</summary>
    public static ReadOnlyMemory<byte> DataIn(byte[] page)
    {
        ReadOnlySpan<byte> before = "id=\"data\">"u8;
        int start = page.AsSpan().IndexOf(before) + before.Length;
        return page.AsMemory(start, page.AsSpan(start).IndexOf((byte)'<'));
    }

    private static string HashOf(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportFile).Assembly.GetManifestResourceStream($"Page/{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>
    /// A module after all that it imports, in one scope. So no two modules may share a top-level name.
    /// </summary>
    private static string Bundle(string module, HashSet<string> done) => !done.Add(module) ? "" : Exports().Replace(
        Imports().Replace(Resource(module), import => Bundle(import.Groups[1].Value, done)), "");

    [GeneratedRegex("""^import \{[^}]*\} from "\./([^"]+)";\n""", RegexOptions.Multiline)]
    private static partial Regex Imports();

    [GeneratedRegex("^export ", RegexOptions.Multiline)]
    private static partial Regex Exports();
}
