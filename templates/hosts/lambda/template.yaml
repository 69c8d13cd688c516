# Written by atpc build, and replaced by the next. To change it, keep a copy with CodeUri set to this folder.
# Deploy with: sam deploy --guided
AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: SITE_NAME, compiled by atpc

Parameters:
  DatabaseUrl:
    Type: String
    NoEcho: true
    Default: ""
    Description: The postgres:// address of the site's database, if it has one
  # SITE_PARAMETERS

Resources:
  Site:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: .
      Handler: index.handler
      Runtime: nodejs24.x
      MemorySize: 512
      # An HTTP API waits for 30 seconds at most.
      Timeout: 29
      Environment:
        Variables:
          ATP_DATABASE_URL: !Ref DatabaseUrl
          # SITE_VARIABLES
      Events:
        # Not a function URL or a REST API: those rename WWW-Authenticate, so no browser would ask for a password.
        Requests:
          Type: HttpApi

Outputs:
  Url:
    Value: !Sub "https://${ServerlessHttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}/"
