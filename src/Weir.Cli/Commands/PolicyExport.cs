using Weir.Formats;

namespace Weir.Cli;

/// <summary><c>weir export --to iproute2</c>.</summary>
internal static class PolicyExport
{
    public static int Run(Terminal terminal, Inputs inputs, Plan plan, string? folder, string?[] read)
    {
        PolicyRoutes routes = UsageException.Guard(
            () => new PolicyRoutes(inputs.Network, plan, inputs.HasDemands ? inputs.Demands : null));
        string[] scripts =
            [.. inputs.Network.Nodes.Select((_, router) => string.Join('\n', routes.Script(router)) + '\n')];
        if (routes.MakesUpAddresses)
        {
            terminal.Warn(
                "some next hops are made up, as the scripts say. Give the links src_address and dst_address.");
        }

        if (folder is null)
        {
            terminal.Out.Write(string.Join('\n', scripts));
            return ExitCode.Success;
        }

        // Every router gets a script, so that none keeps the rules of an earlier plan.
        string[] paths = Array.ConvertAll(FileStems.Of(inputs.Network), stem => Path.Join(folder, $"{stem}.sh"));
        Outputs.MakeFolder(folder, paths, read);
        foreach ((string path, string script) in paths.Zip(scripts))
        {
            AtomicFile.Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(script)));
        }

        terminal.Out.WriteLine(
            $"Wrote {Wording.Count(routes.RuleCount, "rule")} to {folder}, in one script for each router.");
        return ExitCode.Success;
    }
}
