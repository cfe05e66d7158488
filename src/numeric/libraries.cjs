// The numerical libraries, each set up when it is first used. Setting them all up on import would take
// longer than a first fit, and only `require` can be put off without becoming asynchronous.
exports.loadBetainc = () => require("@stdlib/math-base-special-betainc");
exports.loadDigamma = () => require("@stdlib/math-base-special-digamma");
exports.loadErfc = () => require("@stdlib/math-base-special-erfc");
exports.loadGammainc = () => require("@stdlib/math-base-special-gammainc");
exports.loadGammaln = () => require("@stdlib/math-base-special-gammaln");
