using Akka.Configuration;
using Exchange.Node.Cli;

namespace Exchange.Tests.Actors.Hosting;

public class UnknownSettingsTests
{
    [Theory]
    [InlineData("exchange.gateway.max-open-order = 5", "exchange.gateway.max-open-order")]
    [InlineData("gateway.max-open-orders = 5", "gateway")]
    [InlineData("exchange { compid = X, mic = XXXX, alerts { windows = 1m } }", "exchange.compid", "exchange.alerts.windows")]
    [InlineData("exchange { comp-id = X, atp-ccps = [LCH], gateway.max-open-orders = 5 }")]
    [InlineData("akka.remote.dot-netty.tcp.public-port = 2551")]
    [InlineData("# nothing yet")]
    public void A_key_that_sets_nothing_is_named(string text, params string[] unknown) =>
        Assert.Equal(unknown, UnknownSettings.In(ConfigurationFactory.ParseString(text)));
}
