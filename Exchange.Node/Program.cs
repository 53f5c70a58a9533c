using Exchange.Node.Cli;
using Exchange.Node.Server.Hosting;

Logging.ToStandardError();
return await CommandLine.RunAsync(args, Console.Out, Console.Error);

// Without this, ASP.NET Core's source generator makes the class public.
internal static partial class Program;
