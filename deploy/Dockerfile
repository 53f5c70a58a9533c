# From the top of the checkout: docker build --file deploy/Dockerfile --tag exchange .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish Exchange.Node --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install --directory --owner "$APP_UID" --mode 700 /data
USER $APP_UID
ENV PATH="/app:$PATH" DOTNET_EnableDiagnostics=0
VOLUME /data
EXPOSE 2551 8080 9880 9881 9882
ENTRYPOINT ["exchange"]
CMD ["--help"]
