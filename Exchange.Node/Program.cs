using Exchange.Node.Commands;
using Exchange.Node.Hosting;

Logging.ToStandardError();
return await CommandLine.RunAsync(args, Console.Out, Console.Error);
