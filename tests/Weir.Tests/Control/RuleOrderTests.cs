using CsCheck;
using Weir.Control;
using static Weir.Tests.Control.Areas;

namespace Weir.Tests.Control;

public sealed class RuleOrderTests
{
    private static readonly Quad Controller = Id("Seattle"), Egress = Id("New York");

    /// <summary>Each step brings one router one piece of news, so any two may be far out of step.</summary>
    [Fact]
    public void No_order_of_news_makes_a_loop_and_every_change_ends_on_its_path()
    {
        var raised = Gen.Int[0, Areas.Topology.Links.Length - 1].Array[0, 6];
        Gen.Select(raised.Array[4], Gen.Int).ForAll(40, drawn =>
        {
            var random = new Random(drawn.Item2);
            var routers = Areas.Topology.Routers.ToDictionary(id => id, id => new Router(id));
            foreach (var (serial, links) in drawn.Item1.Index())
            {
                var overrides = links.Distinct().Select(link => Areas.Topology.Links[link])
                    .Select(link => new LinkMetric(link.Near, link.Far, 65_535));
                var advert = links.Length == 0
                    ? null
                    : new Advert(serial, Match(0), Id("Denver"), Egress, [.. overrides]);
                for (int step = 0; step < 2500; step++)
                {
                    var (router, other) =
                        (routers.Values.ElementAt(random.Next(9)), routers.Values.ElementAt(random.Next(9)));
                    router.Hear(other, router == other ? advert : router.Advert);
                    Assert.All(routers.Keys, start => AssertArrives(routers, start, 0));
                }

                var path = advert is null
                    ? []
                    : Areas.Topology.PathOf(advert)!.Select(link => Areas.Topology.Links[link]);
                Assert.Equal(
                    path.Select(link => (link.From, link.Far)).ToHashSet(),
                    routers.SelectMany(own => own.Value.Rules.Select(rule => (own.Key, rule.NextHop))).ToHashSet());
            }
        });
    }

    [Theory]
    [InlineData("Seattle", 1)]
    [InlineData("Houston", 0)]
    public void Only_the_configured_controller_is_obeyed(string sender, int rules)
    {
        var advert = new Advert(1, Match(0), Id("Chicago"), Egress, []);
        Lsa[] database =
        [
            Opaque(Advert.OpaqueType, Id(sender), advert.Words),
            Opaque(AgentStatus.OpaqueType, Id("Chicago"), new AgentStatus(1, false, []).Words),
        ];

        Assert.Equal(
            rules,
            new RuleOrder(Controller).Next(new AreaView(Id("Chicago"), Areas.Topology, database), [], false, 0).Length);
    }

    [Fact]
    public void Mutated_adverts_are_counted_or_harmless()
    {
        var link = Areas.Topology.Links[0];
        Lsa[] sound =
        [
            .. Testbed.Nodes.Select((_, node) => RouterLsa(node)),
            Opaque(
                Advert.OpaqueType,
                Controller,
                new Advert(1, Match(0), Id("Denver"), Egress, [new(link.Near, link.Far, 9)]).Words),
            Opaque(
                AgentStatus.OpaqueType,
                Id("Denver"),
                new AgentStatus(1, false, [new(Match(0), link.To, link.Far, 7)]).Words),
        ];
        int malformed = 0;

        Gen.Select(Gen.Int[6, sound.Length - 1], Gen.Select(Gen.Int[0, 9999], Gen.Byte).Array[1, 3])
            .ForAll(5000, drawn =>
        {
            var (lsa, database) = (sound[drawn.Item1], new LinkStateDatabase());
            byte[] bytes = Words.Write(
                [lsa.Type, lsa.Id, lsa.Router.Number, 0, (uint)(Lsa.Header + (4 * lsa.Body.Length)), .. lsa.Body]);
            Array.ForEach(drawn.Item2, edit => bytes[edit.Item1 % bytes.Length] = edit.Item2);
            Assert.All(sound, own => Assert.True(database.Take(new Notice(own, own.Router == Id("Denver"), false), 0)));

            malformed += database.Take(new Notice(Lsa.Read(bytes), false, false), 0) ? 0 : 1;

            Assert.Empty(new RuleOrder(Controller).Next(database.View(1000)!, [], false, 0));
        });

        Assert.InRange(malformed, 300, 4000);
    }

    [Fact]
    public void Routers_on_a_broadcast_network_are_neighbours_only_if_its_advert_lists_them()
    {
        Lsa OnLan(uint router) =>
            new(Lsa.OfRouter, router, new(router), [1, 0x0a000001, 0x0a000000 + router, 0x0200_0005]);

        var topology = Weir.Control.Topology.Of(
            [OnLan(1), OnLan(2), OnLan(3), new Lsa(Lsa.OfNetwork, 0x0a000001, new(1), [0xffffff00, 1, 2])]);

        Assert.Equal(
            ["10.0.0.1 10.0.0.2 5", "10.0.0.2 10.0.0.1 5"],
            topology.Links.Select(link => $"{link.Near} {link.Far} {link.Metric}"));
    }

    /// <summary>
    /// Without a rule, a packet may take any next hop that is fewer hops from the egress, as all metrics are equal.
    /// </summary>
    private static void AssertArrives(Dictionary<Quad, Router> routers, Quad at, int hops)
    {
        Assert.True(hops < 20, "A packet loops.");
        var plain = Areas.Topology.Links.Where(
            link => link.From == at && routers[link.To].Distance < routers[at].Distance).Select(link => link.To);
        foreach (var next in routers[at].Rules is [var rule] ? [rule.NextRouter] : plain)
        {
            AssertArrives(routers, next, hops + 1);
        }
    }

    private sealed class Router(Quad id)
    {
        private readonly RuleOrder _order = new(Controller);
        private readonly Dictionary<Quad, Rule[]> _heard =
            Areas.Topology.Routers.ToDictionary(router => router, _ => Array.Empty<Rule>());

        public Quad Id => id;

        public int Distance { get; } = Areas.Topology.PathOf(new Advert(0, default, id, Egress, []))?.Length ?? 0;

        public Advert? Advert { get; private set; }

        public Rule[] Rules { get; private set; } = [];

        public void Hear(Router other, Advert? advert)
        {
            if (advert != Advert || !_heard[other.Id].SequenceEqual(other.Rules))
            {
                (Advert, _heard[other.Id]) = (advert, other.Rules);
                var database = _heard.Select(
                    own => Opaque(AgentStatus.OpaqueType, own.Key, new AgentStatus(1, false, own.Value).Words))
                    .Concat(advert is null ? [] : [Opaque(Advert.OpaqueType, Controller, advert.Words)]);
                Rules = _order.Next(new AreaView(id, Areas.Topology, database), Rules, false, 0);
            }
        }
    }
}
