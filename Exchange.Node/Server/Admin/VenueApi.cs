using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Node.Server.Telemetry;

namespace Exchange.Node.Server.Admin;

/// <summary>What the HTTP routes reach the venue through.</summary>
internal sealed record VenueApi(
    VenueClient Client, ClusterNodes Nodes, NodeClocks Clocks, Database Database, NoticeCopy Notices, VenueIntake Intake, VenueSettings Settings,
    NodeLifetime Lifetime, Readiness Readiness);
