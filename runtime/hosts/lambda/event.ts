type Single = Record<string, string | undefined> | null;
type Multiple = Record<string, string[] | undefined> | null;

/** The members that we read of the events of API Gateway (formats 1.0 and 2.0), function URLs and load balancers. */
export interface GatewayEvent {
  version?: string;
  httpMethod?: string;
  path?: string;
  resource?: string;
  pathParameters?: Single;
  rawPath?: string;
  rawQueryString?: string;
  queryStringParameters?: Single;
  multiValueQueryStringParameters?: Multiple;
  headers?: Single;
  multiValueHeaders?: Multiple;
  cookies?: string[] | null;
  body?: string | null;
  isBase64Encoded?: boolean;
  requestContext?: {
    elb?: object;
    stage?: string;
    path?: string;
    domainName?: string;
    protocol?: string;
    identity?: { sourceIp?: string };
    http?: { method?: string; protocol?: string; sourceIp?: string };
  };
}

/** A function URL sends format 2.0. */
export type EventForm = "1.0" | "2.0" | "balancer";

export function formOf(event: GatewayEvent): EventForm {
  if (typeof event?.rawPath === "string" && event.requestContext?.http?.method) return "2.0";
  if (typeof event?.path === "string" && event.httpMethod) return event.requestContext?.elb ? "balancer" : "1.0";
  throw new TypeError("this is no HTTP request: call the function from API Gateway, a function URL or a load balancer");
}
