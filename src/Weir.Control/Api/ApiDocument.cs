using Microsoft.OpenApi;

namespace Weir.Control;

/// <summary>The parts of the OpenAPI document that cannot be read off the routes.</summary>
internal static class ApiDocument
{
    public static Task Describe(OpenApiDocument document, bool hasToken)
    {
        document.Info =
            new OpenApiInfo { Title = "Weir", Version = "1", Description = "Traffic engineering with a proof." };
        if (hasToken)
        {
            document.AddComponent<IOpenApiSecurityScheme>(
                "token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security =
                [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
        }

        return Task.CompletedTask;
    }

    public static Task AddForm(OpenApiOperation operation, JobKind kind)
    {
        static KeyValuePair<string, IOpenApiSchema> Field(string name, string? format, string description) =>
            new(name, new OpenApiSchema { Type = JsonSchemaType.String, Format = format, Description = description });
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = kind.Needs.ToHashSet(),
            AdditionalPropertiesAllowed = false,
            Properties =
                kind.Files.Select(name => Field(name, "binary", "A file, in any format that the command reads."))
                .Concat(kind.Fields.Select(field => Field(field.Name, null, $"As --{field.Name}: {field.Takes}.")))
                .ToDictionary(),
        };
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType> { ["multipart/form-data"] = new() { Schema = form } },
        };
        return Task.CompletedTask;
    }
}
