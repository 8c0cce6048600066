using Weir.Flow;

namespace Weir.Rounding;

/// <summary>A routing as whole strands, for local search. Moves can be undone back to the last that was kept.</summary>
internal sealed class Layout
{
    private readonly int[] _pipeOf;
    private readonly List<(Strand Strand, int[] Links)> _undo = [];

    // Strands are added as they arrive, and only taken off when the list is next read.
    private readonly List<Strand>[] _users;

    /// <param name="flows">The network and the demands.</param>
    /// <param name="positions">How many demands the input has.</param>
    public Layout(Flows flows, int positions)
    {
        (Flows, _pipeOf, Load, Router) = (flows, flows.Pipes.Of, new double[flows.Pipes.Count], new Router(flows));
        Strands = new Strand[positions][];
        Strands.AsSpan().Fill([]);
        _users = new List<Strand>[Load.Length];
        for (int pipe = 0; pipe < _users.Length; pipe++)
        {
            _users[pipe] = [];
        }
    }

    public Flows Flows { get; }

    public Router Router { get; }

    /// <summary>The strands of each demand, by position in the input.</summary>
    public Strand[][] Strands { get; }

    /// <summary>The traffic on each pipe.</summary>
    public double[] Load { get; }

    public double Peak => Flows.Pipes.Peak(Load);

    /// <summary>What a link's pipe can still take.</summary>
    public double Spare(int link) => Flows.Pipes.Room(_pipeOf[link], 1) - Load[_pipeOf[link]];

    /// <summary>Gives a demand other strands, which have their rates and paths already. This is not undone.</summary>
    public void Set(int position, Strand[] strands)
    {
        foreach (Strand old in Strands[position])
        {
            Place(old, []);
        }

        foreach (Strand strand in Strands[position] = strands)
        {
            int[] links = strand.Links;
            strand.Links = [];
            Place(strand, links);
        }
    }

    /// <summary>Puts a strand on a path, or on none.</summary>
    public void Move(Strand strand, int[] links)
    {
        _undo.Add((strand, strand.Links));
        Place(strand, links);
    }

    public void Keep() => _undo.Clear();

    public void Undo()
    {
        for (int move = _undo.Count - 1; move >= 0; move--)
        {
            Place(_undo[move].Strand, _undo[move].Links);
        }

        _undo.Clear();
    }

    public void SetRate(Strand strand, double rate)
    {
        AddLoad(strand.Links, rate - strand.Rate);
        strand.Rate = rate;
    }

    /// <summary>Gives every strand a rate, and counts the loads afresh.</summary>
    public void SetRates(Func<Strand, double> rateOf)
    {
        Array.Clear(Load);
        foreach (Strand[] strands in Strands)
        {
            foreach (Strand strand in strands)
            {
                AddLoad(strand.Links, strand.Rate = rateOf(strand));
            }
        }
    }

    /// <summary>
    /// Moves a strand to the widest path and raises it there, if that gains enough. It is not undone.
    /// </summary>
    /// <param name="strand">The strand.</param>
    /// <param name="most">The rate that it wants.</param>
    /// <param name="by">The least gain.</param>
    public bool Widen(Strand strand, double most, double by)
    {
        int[] before = strand.Links;
        AddLoad(before, -strand.Rate);
        double rate = Math.Min(most, Router.Widest(strand, Spare));
        int[]? wider = rate > strand.Rate + by ? Router.Fitting(strand, rate, Spare) : null;
        AddLoad(before, strand.Rate);
        if (wider is not null)
        {
            Place(strand, wider);
            SetRate(strand, rate);
        }

        return wider is not null;
    }

    /// <summary>A strand that uses a loaded pipe, at random; or null if the load is only rounding.</summary>
    public Strand? AnyOn(int pipe, ref Dice dice)
    {
        for (List<Strand> users = _users[pipe]; users.Count > 0; users.RemoveAt(users.Count - 1))
        {
            int at = dice.Below(users.Count);
            if (Uses(users[at], pipe))
            {
                return users[at];
            }

            users[at] = users[^1];
        }

        return null;
    }

    public IEnumerable<Strand> AllOn(int pipe) => _users[pipe].Where(strand => Uses(strand, pipe)).Distinct();

    private bool Uses(Strand strand, int pipe)
    {
        foreach (int link in strand.Links)
        {
            if (_pipeOf[link] == pipe)
            {
                return true;
            }
        }

        return false;
    }

    private void Place(Strand strand, int[] links)
    {
        AddLoad(strand.Links, -strand.Rate);
        foreach (int link in links)
        {
            if (!Uses(strand, _pipeOf[link]))
            {
                _users[_pipeOf[link]].Add(strand);
            }
        }

        AddLoad(strand.Links = links, strand.Rate);
    }

    private void AddLoad(int[] links, double rate)
    {
        foreach (int link in links)
        {
            Load[_pipeOf[link]] += rate;
        }
    }
}
