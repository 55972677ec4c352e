using OpticalQueues.Design;

namespace OpticalQueues.Controller.Configuration;

/// <summary>Where the daemon's certificate is.</summary>
/// <param name="Certificate">A PEM or PFX file.</param>
/// <param name="Key">The PEM file of the private key, unless the certificate's file holds it.</param>
internal sealed record TlsSettings(string Certificate, string? Key)
{
    public static TlsSettings? Read(Section tls) => (tls.Path("Certificate"), tls.Path("Key")) switch
    {
        ({ } certificate, var key) => new(certificate, key),
        (null, not null) => throw new InvalidRequestException("tls", "There is a key but no certificate. Give --tls-certificate too."),
        _ => null,
    };
}
