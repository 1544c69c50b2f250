// Swagger UI, with its one call to the internet turned off.

import { byId } from "./dom.js";

const domNode = byId("api");
const { SwaggerUIBundle } =
  /** @type {Window & { SwaggerUIBundle?: (options: object) => void }} */ (window);
SwaggerUIBundle?.({
  domNode,
  url: domNode.dataset.schema,
  validatorUrl: null,
  docExpansion: "none",
});
