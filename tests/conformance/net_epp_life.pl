#!/usr/bin/perl
# A domain's whole life with Net::EPP::Simple, as a registrar's program would lead it. Prints TAP.
#
#     net_epp_life.pl PORT CA-FILE FOLDER
#
# The server is on 127.0.0.1. ALPHA_SECRET, ALPHA_CERT and ALPHA_KEY are in the environment, and the
# same for BETA. Each frame that the server sends is saved in FOLDER. The zone "example" must take
# contacts and documentation addresses, and have a redemption period but no grace periods.
use strict;
use warnings;
use utf8;

use Net::EPP::Simple;
use Test::More;

my ($port, $ca_file, $folder) = @ARGV;
my $URN = 'urn:ietf:params:xml:ns';
my $DOMAIN = 'orchard.example';
my ($INSIDE, $OUTSIDE) = ("ns1.$DOMAIN", 'ns.provider.example.net');
my $SECRET = 'pears & <plums> 7Kq2-xW9z!Tb4';

package RecordingClient {
    use parent -norequire, 'Net::EPP::Simple';
    my $count = 0;

    # The library calls this with the bytes of each frame, to parse them.
    sub get_return_value {
        my ($self, $xml) = @_;
        open my $file, '>:raw', "$folder/" . ++$count . '.xml' or die "$folder: $!";
        print {$file} $xml;
        close $file or die "$folder: $!";
        return $self->SUPER::get_return_value($xml);
    }
}

sub log_in {
    my ($registrar) = @_;
    my $prefix = uc $registrar;
    return RecordingClient->new(
        host => '127.0.0.1', port => $port, load_config => 0, timeout => 300,
        verify => 1, ca_file => $ca_file,
        cert => $ENV{"${prefix}_CERT"}, key => $ENV{"${prefix}_KEY"},
        user => $registrar, pass => $ENV{"${prefix}_SECRET"},
    ) || BAIL_OUT("$registrar cannot log in: $Net::EPP::Simple::Error");
}

# Checks the code of the call that is given as the first argument.
sub answers {
    my (undef, $code, $what) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return is($Net::EPP::Simple::Code, $code, $what) || diag($Net::EPP::Simple::Error);
}

sub text_of {
    my ($response, $name) = @_;
    my $element = $response->getElementsByLocalName($name)->shift;
    return $element && $element->textContent;
}

sub years_after {
    my ($time, $years) = @_;
    return substr($time, 0, 4) + $years;
}

# The library has no methods for extensions. Its users add the element to an update with no changes.
sub update_with_extension {
    my ($epp, $xml) = @_;
    my $frame = Net::EPP::Frame::Command::Update::Domain->new;
    $frame->setDomain($DOMAIN);
    my $extension = $frame->createElement('extension');
    $extension->appendWellBalancedChunk($xml);
    $frame->command->insertBefore($extension, $frame->clTRID);
    return $epp->request($frame)->code;
}

sub change_ds {
    my ($epp, $group, $record) = @_;
    my ($tag, $algorithm, $type, $digest) = split ' ', $record;
    return update_with_extension($epp, <<~"XML");
        <secDNS:update xmlns:secDNS="$URN:secDNS-1.1"><secDNS:$group><secDNS:dsData>
          <secDNS:keyTag>$tag</secDNS:keyTag><secDNS:alg>$algorithm</secDNS:alg>
          <secDNS:digestType>$type</secDNS:digestType><secDNS:digest>$digest</secDNS:digest>
        </secDNS:dsData></secDNS:$group></secDNS:update>
        XML
}

# Reads and acknowledges every message, and returns the responses.
sub take_messages {
    my ($epp) = @_;
    my @messages;
    for (1 .. 50) {
        my $response = $epp->request(Net::EPP::Frame::Command::Poll::Req->new);
        return @messages if $response->code == 1300;
        is($response->code, 1301, 'a message waits');
        my $ack = Net::EPP::Frame::Command::Poll::Ack->new;
        $ack->setMsgID($response->getElementsByLocalName('msgQ')->shift->getAttribute('id'));
        is($epp->request($ack)->code, 1000, 'it is acknowledged');
        push @messages, $response;
    }
    BAIL_OUT('the messages do not end');
}

sub transfer_messages { return [map { text_of($_, 'trStatus') } take_messages(@_)] }

my ($alpha, $beta) = map { log_in($_) } qw(alpha beta);

subtest 'the operator has changed the accounts' => sub {
    ok(scalar take_messages($_), 'the registrar is told') for $alpha, $beta;
};

subtest 'contacts' => sub {
    my $postal = {name => 'Zoë Brandt', org => 'Brandt & Daughters',
                  addr => {street => ['4 Quay Street'], city => 'Kiel', cc => 'DE'}};
    is($alpha->check_contact('grower'), 1, 'the id is free');
    for my $id (qw(grower keeper)) {
        answers($alpha->create_contact({
            id => $id, postalInfo => {loc => $postal}, voice => '+49.4315550100', fax => '',
            email => "$id\@brandt.example", authInfo => $id eq 'grower' ? $SECRET : '',
        }), 1000, "$id is made, with an empty sp and pc");
    }
    is($alpha->check_contact('grower'), 0, 'the id is taken');
    is_deeply($alpha->contact_info('grower')->{postalInfo}, {loc => $postal}, 'it is as sent');

    $postal->{addr} = {street => ['9 Hill Road', 'Rear'], city => 'Lübeck', pc => '23552',
                       cc => 'DE'};
    answers($alpha->update_contact({
        id => 'grower', chg => {postalInfo => {loc => $postal}, email => 'zoe@brandt.example'},
    }), 1000, 'an update with an empty add and rem');
    my $info = $alpha->contact_info('grower');
    is_deeply([@$info{qw(postalInfo email voice)}],
              [{loc => $postal}, 'zoe@brandt.example', '+49.4315550100'], 'it has moved');
    answers($beta->contact_info('grower'), 2201, 'another registrar cannot read it');
    is($beta->contact_info('grower', $SECRET)->{id}, 'grower', 'but with its secret it can');
};

subtest 'a create with no period, registrant or authInfo' => sub {
    local $SIG{__WARN__} = sub { warn @_ unless $_[0] =~ /uninitialized/ };
    answers($alpha->create_domain({name => 'bare.example'}), 1000, 'it is made');
    my $info = $alpha->domain_info('bare.example');
    is($info->{registrant}, undef, 'it has no registrant');
    is(substr($info->{exDate}, 0, 4), years_after($info->{crDate}, 1), 'it has the default period');
    answers($beta->domain_transfer_request('bare.example', $SECRET, 1), 2202, 'it has no secret');
};

subtest 'registration' => sub {
    is($alpha->check_host($OUTSIDE), 1, 'the host is free');
    answers($alpha->create_host({name => $OUTSIDE, addrs => []}), 1000, 'it is made');
    is($alpha->check_domain($DOMAIN), 1, 'the name is free');
    answers($alpha->create_domain({
        name => $DOMAIN, period => 2, ns => [$OUTSIDE], registrant => 'grower',
        contacts => {admin => 'grower', tech => 'keeper'}, authInfo => 'changeme',
    }), 1000, 'it is registered');
    is($beta->check_domain($DOMAIN), 0, 'the name is taken');
    my $info = $alpha->domain_info($DOMAIN);
    is_deeply([@$info{qw(clID status ns registrant contacts)}],
              ['alpha', ['ok'], [$OUTSIDE], 'grower', {admin => 'grower', tech => 'keeper'}],
              'it is as it was sent');
    is(substr($info->{exDate}, 0, 4), years_after($info->{crDate}, 2), 'for two years');
};

subtest 'updates' => sub {
    answers($alpha->create_host({
        name => "ns0.$DOMAIN", addrs => [{ip => '192.0.2.1', version => 'v4'}],
    }), 1000, 'a host below it');
    answers($alpha->update_host({
        name => "ns0.$DOMAIN", add => {addrs => [{ip => '2001:db8::1', version => 'v6'}]},
    }), 1000, 'another address, with an empty rem');
    answers($alpha->update_host({name => "ns0.$DOMAIN", chg => {name => $INSIDE}}), 1000,
            'a new name, with an empty add and rem');
    is_deeply($alpha->host_info($INSIDE)->{addrs},
              [{addr => '192.0.2.1', version => 'v4'}, {addr => '2001:db8::1', version => 'v6'}],
              'the host has both addresses');

    answers($alpha->update_domain({
        name => $DOMAIN, add => {ns => [$INSIDE], status => {clientHold => 'Not paid'}},
        rem => {contacts => {tech => 'keeper'}}, chg => {registrant => 'keeper'},
    }), 1000, 'several changes at once');
    my $info = $alpha->domain_info($DOMAIN);
    is_deeply([[sort @{ $info->{ns} }], @$info{qw(hosts status registrant contacts)}],
              [[sort $INSIDE, $OUTSIDE], [$INSIDE], ['clientHold'], 'keeper', {admin => 'grower'}],
              'all are made');
    answers($alpha->update_domain({name => $DOMAIN, rem => {status => ['clientHold']}}), 1000,
            'the hold ends');
    answers($alpha->delete_host($INSIDE), 2305, 'a host in use stays');
    like($Net::EPP::Simple::Error, qr/\(host:name: .+\)/, 'the library shows the reason');
};

my $DS = '20326 13 2 ' . 'AB12' x 16;

subtest 'DS records' => sub {
    my $old = '19036 8 2 ' . 'cd34' x 16;
    is(change_ds($alpha, add => $_), 1000, 'one is added, with only empty groups') for $old, $DS;
    is_deeply([sort map { uc } @{ $alpha->domain_info($DOMAIN)->{DS} }], [uc $old, $DS],
              'both show');
    is(change_ds($alpha, rem => uc $old), 1000, 'one is removed, in the other letter case');
    is_deeply($alpha->domain_info($DOMAIN)->{DS}, [$DS], 'the other stays');
};

subtest 'renewal' => sub {
    my $expiry = $alpha->domain_info($DOMAIN)->{exDate};
    my $renewal = {name => $DOMAIN, cur_exp_date => substr($expiry, 0, 10), period => 3};
    answers($alpha->renew_domain($renewal), 1000, 'it is renewed');
    answers($alpha->renew_domain($renewal), 2306, 'but not twice');
    is(substr($alpha->domain_info($DOMAIN)->{exDate}, 0, 4), years_after($expiry, 3), 'by 3 years');
};

subtest 'transfer' => sub {
    local $SIG{__WARN__} = sub { warn @_ unless $_[0] =~ /uninitialized/ };
    my $expiry = $alpha->domain_info($DOMAIN)->{exDate};
    answers($alpha->update_domain({name => $DOMAIN, chg => {authInfo => ''}}), 1000,
            'an empty pw unsets the secret');
    answers($beta->domain_transfer_request($DOMAIN, 'changeme', 1), 2202, 'the old one is no use');
    answers($alpha->update_domain({name => $DOMAIN, chg => {authInfo => $SECRET}}), 1000,
            'a new one is set');

    is($beta->domain_transfer_request($DOMAIN, $SECRET)->{trStatus}, 'pending',
       'a request with period 0');
    answers($beta->domain_transfer_cancel($DOMAIN), 1000, 'it is cancelled');
    answers($beta->domain_transfer_request($DOMAIN, $SECRET, 1), 1001, 'a second request');
    answers($alpha->domain_transfer_reject($DOMAIN), 1000, 'it is rejected');
    answers($beta->domain_transfer_request($DOMAIN, $SECRET, 1), 1001, 'a third request');
    is_deeply([@{ $alpha->domain_transfer_query($DOMAIN) }{qw(trStatus reID acID)}],
              [qw(pending beta alpha)], 'the sponsor sees it');
    answers($alpha->domain_transfer_approve($DOMAIN), 1000, 'it is approved');

    my $info = $beta->domain_info($DOMAIN);
    is_deeply([@$info{qw(clID status DS)}], ['beta', ['ok'], [$DS]], 'the domain has moved');
    is(substr($info->{exDate}, 0, 4), years_after($expiry, 1), 'with a year more');
    is($beta->host_info($INSIDE)->{clID}, 'beta', 'its host has moved too');
    is_deeply([@{ $beta->contact_info($info->{registrant}) }{qw(clID email)}],
              ['beta', 'keeper@brandt.example'], 'beta has a copy of the registrant');
};

subtest 'poll' => sub {
    is_deeply(transfer_messages($alpha), [qw(pending clientCancelled pending pending)],
              'alpha is told what beta did');
    is_deeply(transfer_messages($beta), [qw(clientRejected clientApproved)],
              'beta is told what alpha did');
};

subtest 'transfer of a contact' => sub {
    is($beta->contact_transfer_request('grower', $SECRET)->{trStatus}, 'pending', 'a request');
    answers($alpha->contact_transfer_approve('grower'), 1000, 'it is approved');
    is($beta->contact_info('grower')->{clID}, 'beta', 'it has moved');
};

subtest 'deletion and restore' => sub {
    answers($beta->delete_domain($DOMAIN), 2305, 'a domain with a host below it stays');
    answers($beta->update_domain({name => $DOMAIN, rem => {ns => [$INSIDE]}}), 1000,
            'the host is no longer used');
    answers($beta->delete_host($INSIDE), 1000, 'the host is deleted');
    answers($beta->delete_domain($DOMAIN), 1001, 'the domain is deleted');
    ok((grep { $_ eq 'pendingDelete' } @{ $beta->domain_info($DOMAIN)->{status} }), 'it waits');
    is($alpha->check_domain($DOMAIN), 0, 'the name is not free');
    is(update_with_extension($beta, qq(<rgp:update xmlns:rgp="$URN:rgp-1.0">)
                                    . '<rgp:restore op="request"/></rgp:update>'),
       1000, 'it is restored, with only empty groups');
    is_deeply([@{ $beta->domain_info($DOMAIN) }{qw(status ns DS)}], [['ok'], [$OUTSIDE], [$DS]],
              'it is whole');
    answers($alpha->delete_contact('keeper'), 1000, 'the old registrant is deleted');
    answers($alpha->contact_info('keeper'), 2303, 'it is gone');
};

ok($_->logout, 'logout') for $alpha, $beta;
done_testing;
