// The whole SOAP 1.1 library. Copy this folder into a site, and include this file inside a SERVER block.
<!--#include file="SoapException.inc"-->
<!--#include file="SoapValue.inc"-->
<!--#include file="SoapEnvelope.inc"-->
<!--#include file="SoapWsdl.inc"-->
<!--#include file="SoapService.inc"-->
<!--#include file="SoapClient.inc"-->
