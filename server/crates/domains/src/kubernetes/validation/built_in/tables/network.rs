//! Services, endpoints, ingresses and network policies.

use crate::kubernetes::{
    decode::{Node, Type},
    syntax::net::Cidr,
    validation::{
        built_in::constraint::check_unique,
        report::{Cause, Report},
    },
};

table! {
    "core.v1.Service Ingress IngressClass" {
        "spec" => Required;
    }
    "ServiceSpec" {
        "type" => OneOf("ClusterIP NodePort LoadBalancer ExternalName");
        "" => Custom(has_ports);
        "ports" => Custom(several_ports_have_names);
        "ports" => Unique("name");
        "ports" => Unique("port protocol=TCP");
        "ports" => Custom(distinct_node_ports);
        "ports[].nodePort" => Forbidden, if "type" is "- ClusterIP";
        "selector.{}" => Is(&QUALIFIED_NAME);
        "selector.*" => Is(&LABEL_VALUE);
        "clusterIP" => Is(&CLUSTER_IP);
        "clusterIP" => Is(&IP), if "type" is "NodePort LoadBalancer";
        "clusterIPs[]" => Is(&CLUSTER_IP);
        "clusterIPs|ipFamilies" => MaxItems(2);
        "clusterIP|clusterIPs|ipFamilies|ipFamilyPolicy" => Forbidden, if "type" is "ExternalName";
        "externalName" => Required, if "type" is "ExternalName";
        "externalName" => Is(&ABSOLUTE_HOST), if "type" is "ExternalName";
        "externalIPs[]" => Is(&ROUTABLE_IP);
        "ipFamilies[]" => OneOf("IPv4 IPv6");
        "ipFamilies" => Unique("");
        "ipFamilyPolicy" => OneOf("SingleStack PreferDualStack RequireDualStack");
        "sessionAffinity" => OneOf("None ClientIP");
        "externalTrafficPolicy|internalTrafficPolicy" => OneOf("Cluster Local");
        "" => Custom(external_policy_needs_external_traffic);
        "trafficDistribution" => OneOf("PreferClose PreferSameZone PreferSameNode");
        "loadBalancerSourceRanges[]" => Is(&CIDR);
        "loadBalancerClass" => Is(&QUALIFIED_NAME);
        "loadBalancerSourceRanges|loadBalancerClass|allocateLoadBalancerNodePorts|healthCheckNodePort"
            => Forbidden, if "type" is "- ClusterIP NodePort ExternalName";
        "healthCheckNodePort" => Forbidden, if "externalTrafficPolicy" is "- Cluster";
        "healthCheckNodePort" => Within(0, 65535);
        "sessionAffinityConfig.clientIP.timeoutSeconds" => Within(1, 86400), if "sessionAffinity" is "ClientIP";
    }
    "ServicePort EndpointPort" {
        "name" => Is(&DNS_LABEL);
        "protocol" => OneOf("TCP UDP SCTP");
        "appProtocol" => Is(&QUALIFIED_NAME);
    }
    "ServicePort core.v1.EndpointPort" {
        "port" => Within(1, 65535);
    }
    "ServicePort" {
        "targetPort|nodePort" => Within(0, 65535);
        "targetPort" => Is(&PORT_NAME);
    }
    "EndpointSubset" {
        "" => AtLeastOne("addresses notReadyAddresses");
        "ports" => Custom(several_ports_have_names);
    }
    "EndpointAddress" {
        "ip" => Is(&ROUTABLE_IP);
    }
    "EndpointAddress discovery.v1.Endpoint" {
        "hostname" => Is(&DNS_LABEL);
        "nodeName" => Is(&DNS_SUBDOMAIN);
    }
    "EndpointSlice" {
        "addressType" => OneOf("IPv4 IPv6 FQDN");
        "endpoints[].addresses[]" => Is(&ROUTABLE_IP), if "addressType" is "IPv4 IPv6";
        "ports" => Unique("name=");
    }
    "Ingress" {
        "" => Custom(one_class);
    }
    "IngressSpec" {
        "" => AtLeastOne("rules defaultBackend");
        "ingressClassName" => Is(&DNS_SUBDOMAIN);
    }
    "IngressRule" {
        "host" => Is(&INGRESS_HOST);
    }
    "IngressTLS" {
        "hosts[]" => Is(&WILDCARD_HOST);
        "secretName" => Is(&DNS_SUBDOMAIN);
    }
    "HTTPIngressRuleValue" {
        "paths" => Required;
    }
    "HTTPIngressPath" {
        "pathType" => OneOf("Exact Prefix ImplementationSpecific");
        "path" => Required, if "pathType" is "Exact Prefix";
        "path" => Is(&URL_PATH), if "pathType" is "Exact Prefix";
        "path" => Is(&ABSOLUTE_PATH), if "pathType" is "ImplementationSpecific";
    }
    "IngressBackend" {
        "" => ExactlyOne("service resource");
    }
    "IngressServiceBackend" {
        "name" => Is(&DNS_LABEL);
        "port" => Required;
    }
    "ServiceBackendPort" {
        "" => ExactlyOne("name number");
        "name" => Is(&PORT_NAME);
        "number" => Within(1, 65535);
    }
    "IngressClassSpec" {
        "controller" => Required;
        "controller" => Is(&DOMAIN_PATH);
    }
    "IngressClassParametersReference" {
        "scope" => OneOf("Cluster Namespace");
        "namespace" => Required, if "scope" is "Namespace";
        "namespace" => Forbidden, if "scope" is "- Cluster";
    }
    "NetworkPolicySpec" {
        "policyTypes[]" => OneOf("Ingress Egress");
        "policyTypes" => MaxItems(2);
    }
    "NetworkPolicyPort" {
        "protocol" => OneOf("TCP UDP SCTP");
        "port|endPort" => Within(1, 65535);
        "port" => Is(&PORT_NAME);
        "port" => Required, if "endPort" is "+";
        "" => Custom(ports_in_order);
    }
    "NetworkPolicyPeer" {
        "" => AtLeastOne("podSelector namespaceSelector ipBlock");
        "podSelector|namespaceSelector" => Forbidden, if "ipBlock" is "+";
    }
    "IPBlock" {
        "cidr" => Is(&CIDR);
        "except[]" => Is(&CIDR);
        "" => Custom(exceptions_within_block);
    }
    "ServiceCIDRSpec" {
        "cidrs[]" => Is(&CIDR);
    }
}

fn has_ports(report: &mut Report, service: Node<'_>) {
    let addresses = service.get("clusterIP").into_iter().chain(service.each("clusterIPs"));
    let mut addresses = addresses.map(Node::string);
    if service.get("ports").is_none()
        && service.string_or("type", "").is_some_and(|ty| ty != "ExternalName")
        && addresses.all(|address| address.is_some_and(|address| address != "None"))
    {
        report.missing(Cause::Absence, service, &["ports"]);
    }
}

fn several_ports_have_names(report: &mut Report, ports: Node<'_>) {
    let is_unnamed = |port: &Node<'_>| port.ty() == Type::Mapping && port.get("name").is_none();
    if ports.items().nth(1).is_some() {
        for port in ports.items().filter(is_unnamed) {
            report.absence(port, "with several ports, each needs a `name`");
        }
    }
}

fn distinct_node_ports(report: &mut Report, ports: Node<'_>) {
    let fixed =
        ports.items().filter(|port| port.integer_or("nodePort", 0).is_some_and(|port| port != 0));
    check_unique(report, fixed, "nodePort protocol=TCP");
}

fn external_policy_needs_external_traffic(report: &mut Report, service: Node<'_>) {
    if let Some(policy) =
        service.get("externalTrafficPolicy").filter(|policy| !policy.is_placeholder())
        && service.string_or("type", "ClusterIP").is_some_and(|ty| ty == "ClusterIP")
        && service.get("externalIPs").is_none()
    {
        let message =
            "`externalTrafficPolicy` needs the type `NodePort` or `LoadBalancer`, or `externalIPs`";
        report.absence(policy.key().unwrap_or(policy), message);
    }
}

fn one_class(report: &mut Report, ingress: Node<'_>) {
    let annotations = ingress.get("metadata.annotations");
    if let Some(annotated) = annotations.and_then(|all| all.entry("kubernetes.io/ingress.class"))
        && let Some(class) = ingress.get("spec.ingressClassName").and_then(Node::string)
        && annotated.string().is_some_and(|annotated| annotated != class)
    {
        report.conflict(annotated, "this differs from `ingressClassName`; expected one class");
    }
}

fn ports_in_order(report: &mut Report, range: Node<'_>) {
    let (Some(start), Some(end)) = (range.get("port"), range.get("endPort")) else { return };
    if start.string().is_some() {
        report.conflict(end, "a range of ports needs a number as its `port`");
    } else if start.integer().zip(end.integer()).is_some_and(|(start, end)| end < start) {
        report.conflict(end, "this is below `port`");
    }
}

fn exceptions_within_block(report: &mut Report, block: Node<'_>) {
    let parse = |node: Node<'_>| Cidr::parse(&node.text());
    let Some(outer) = block.get("cidr").and_then(parse) else { return };
    for exception in block.each("except") {
        if parse(exception)
            .is_some_and(|own| own.prefix_len <= outer.prefix_len || !outer.contains(own.address))
        {
            report.conflict(exception, "expected a smaller range within `cidr`");
        }
    }
}
